#version 330 core
// Hands the model, unmoved, to a geometry shader.
#include "lib/vertex.glsl"

layout(location = 4) in float a_clearance;

out Root {
    vec3 position;
    vec3 normal;
    vec2 uv;
    vec3 colour;
    float clearance;
} root;

void main() {
    root.position = a_position;
    root.normal = a_normal;
    root.uv = a_uv;
    root.colour = a_colour.rgb;
    root.clearance = a_clearance;
}
