#version 330 core
#include "lib/vertex.glsl"
#include "lib/frame.glsl"

out vec3 v_position_view;
out vec3 v_normal_view;

void main() {
    v_position_view = (u_model_to_view * vec4(a_position, 1.0)).xyz;
    v_normal_view = u_normal_to_view * a_normal;
    gl_Position = u_projection * vec4(v_position_view, 1.0);
}
