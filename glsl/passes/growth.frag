#version 330 core
// The lighting of hair and spikes in the styles that are not drawings.
#include "lib/surface.glsl"
#include "lib/reflection.glsl"

out vec4 colour;

// Maricevic 2010.
vec3 published(Surface s) {
    const float LIGHT = 0.8;
    const float AMBIENT = 0.4;
    const float DIFFUSE = 0.6;
    const float SPECULAR = 0.3;
#ifdef HAIR
    const bool IS_SLIVER = true;
#else
    const bool IS_SLIVER = s_spikes_roots == LAYOUT_TRIANGLE;
#endif
    // The light hardly varies over a strand's segment or a pyramid's side, so that of the vertices will do.
    vec2 terms = IS_SLIVER ? vertex_light() : growth_terms(s.normal, u_light_view, s.to_eye);
    return LIGHT * (s.base * (AMBIENT + DIFFUSE * terms.x) + SPECULAR * terms.y);
}

void main() {
    Surface s = surface();
#ifdef HAIR
    // hair.vert has lit a soft coat.
    colour = paint(s, s_hair_soft ? s.base : published(s));
#else
    colour = paint(s, published(s));
#endif
}
