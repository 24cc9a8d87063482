#version 330 core
// Ambient and diffuse light, plus a highlight by the half vector.
#include "lib/surface.glsl"
#include "lib/reflection.glsl"
#include "lib/gloss.glsl"

out vec4 colour;

void main() {
    Surface s = surface();
    vec3 matte = (s_lighting_ambient + s_lighting_diffuse * lambert(s.normal, u_light_view)) * s.base;
    float highlight = highlight_strength() * blinn(s.normal, u_light_view, s.to_eye, highlight_exponent());
    colour = material_glint(paint(s, material_lit(s.base, matte + highlight)), highlight);
}
