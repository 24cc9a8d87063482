#version 330 core
// The old fixed pipeline: ambient, diffuse and a Blinn-Phong highlight, all computed at the vertices.
#include "lib/surface.glsl"
#include "lib/gloss.glsl"

out vec4 colour;

void main() {
    Surface s = surface();
    vec2 light = vertex_light();
    vec3 matte = (s_lighting_ambient + s_lighting_diffuse * light.x) * s.base;
    float highlight = highlight_strength() * light.y;
    colour = material_glint(paint(s, material_lit(s.base, matte + highlight)), highlight);
}
