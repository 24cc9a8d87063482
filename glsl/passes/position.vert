#version 330 core
#include "lib/vertex.glsl"
#include "lib/frame.glsl"

void main() {
    gl_Position = u_projection * vec4((u_model_to_view * vec4(a_position, 1.0)).xyz, 1.0);
}
