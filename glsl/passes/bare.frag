#version 330 core
// A minimal per-pixel Phong shader: the benchmark's yardstick.

uniform vec3 u_light_view;

in vec3 v_position_view;
in vec3 v_normal_view;
out vec4 colour;

const vec3 BASE_COLOUR = vec3(0.8);
const float AMBIENT = 0.3;
const float DIFFUSE = 0.7;
const float SPECULAR = 0.2;
const float SHININESS = 32.0;

void main() {
    vec3 normal = normalize(v_normal_view);
    float highlight = pow(max(0.0, dot(reflect(u_light_view, normal), normalize(v_position_view))), SHININESS);
    vec3 matte = BASE_COLOUR * (AMBIENT + DIFFUSE * max(0.0, dot(normal, u_light_view)));
    colour = vec4(matte + SPECULAR * highlight, 1.0);
}
