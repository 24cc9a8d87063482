#version 330 core
// A minimal per-pixel Phong shader: the benchmark's yardstick.

uniform vec3 u_light_view;

in vec3 v_position_view;
in vec3 v_normal_view;
out vec4 colour;

void main() {
    vec3 n = normalize(v_normal_view);
    float highlight = pow(max(0.0, dot(reflect(u_light_view, n), normalize(v_position_view))), 32.0);
    colour = vec4(vec3(0.8) * (0.3 + 0.7 * max(0.0, dot(n, u_light_view))) + 0.2 * highlight, 1.0);
}
