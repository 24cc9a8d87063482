#version 330 core
// The diffuse term of each pixel.
#include "lib/surface.glsl"
#include "lib/reflection.glsl"

out vec4 colour;

void main() {
    Surface s = surface();
    colour = paint(s, material_lit(s.base, s_lighting_diffuse * lambert(s.normal, u_light_view) * s.base));
}
