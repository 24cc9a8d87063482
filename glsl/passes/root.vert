#version 330 core
// Hands the model, unmoved, to a geometry shader.
#include "lib/vertex.glsl"

layout(location = 4) in vec4 a_surroundings;

out Root {
    vec3 position;
    vec3 normal;
    vec2 uv;
    vec4 colour;
    vec3 over_crease; // from the normal towards the mean of all normals at this position
    float clearance;
} root;

void main() {
    root.position = a_position;
    root.normal = a_normal;
    root.uv = a_uv;
    root.colour = a_colour;
    root.over_crease = a_surroundings.xyz;
    root.clearance = a_surroundings.w;
}
