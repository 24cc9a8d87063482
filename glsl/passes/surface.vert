#version 330 core
#include "lib/vertex.glsl"
#include "lib/emit.glsl"

void main() {
    emit(a_position, (u_model_to_view * vec4(a_position, 1.0)).xyz, u_normal_to_view * a_normal, a_uv, a_colour);
}
