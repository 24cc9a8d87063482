#version 330 core
#include "lib/vertex.glsl"
#include "lib/frame.glsl"

void main() {
    gl_Position = u_projection * vec4(to_view(a_position), 1.0);
}
