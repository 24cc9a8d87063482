#version 330 core
// Gouraud 1971: the diffuse term of each vertex, interpolated.
#include "lib/surface.glsl"

out vec4 colour;

void main() {
    Surface s = surface();
    colour = paint(s, material_lit(s.base, s_lighting_diffuse * vertex_light().x * s.base));
}
