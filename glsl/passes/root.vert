#version 330 core
// Hands the model, in its pose and at rest, to a geometry shader.
#include "lib/vertex.glsl"
#include "lib/quaternion.glsl"

layout(location = 4) in vec4 a_surroundings;
#ifdef POSED
#include "lib/rest.glsl"
layout(location = 10) in vec4 a_turn;
layout(location = 11) in vec3 a_lag;
#else
#define a_position_rest a_position
#define a_normal_rest a_normal
#define a_turn vec4(0.0, 0.0, 0.0, 1.0)
#define a_lag vec3(0.0)
#endif

out Root {
#include "lib/root_block.glsl"
} root;

void main() {
    root.position = a_position;
    root.normal = a_normal;
    root.uv = a_uv;
    root.colour = a_colour;
    root.over_crease = turned(a_turn, a_surroundings.xyz);
    root.clearance = a_surroundings.w;
    root.position_rest = a_position_rest;
    root.normal_rest = a_normal_rest;
    root.turn = a_turn;
    root.lag = a_lag;
}
