#version 330 core
// Diffuse light, plus an ambient term.
#include "lib/surface.glsl"
#include "lib/reflection.glsl"

out vec4 colour;

void main() {
    Surface s = surface();
    vec3 matte = (s_lighting_ambient + s_lighting_diffuse * lambert(s.normal, u_light_view)) * s.base;
    colour = paint(s, material_lit(s.base, matte));
}
