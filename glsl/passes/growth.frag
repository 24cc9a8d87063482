#version 330 core
// The lighting of hair and spikes in the styles that are not drawings.
#include "lib/surface.glsl"
#include "lib/reflection.glsl"

out vec4 colour;

// Maricevic 2010.
vec3 published(Surface s) {
    const float LIGHT = 0.8;
#ifdef HAIR
    const bool IS_SLIVER = true;
#else
    const bool IS_SLIVER = s_spikes_roots == LAYOUT_TRIANGLE;
#endif
    // The light hardly varies over a strand's segment or a pyramid's side, so that of the vertices will do.
    vec2 terms = IS_SLIVER ? vertex_light() : growth_terms(s.normal, u_light_view, s.to_eye);
    return s.base * (0.4 + 0.6 * LIGHT * terms.x) + 0.3 * LIGHT * terms.y;
}

#ifdef HAIR
vec3 soft(Surface s) {
    // Light seeps through a coat, so it wraps past the terminator and glows at the outline.
    float wrapped = ease(-0.7, 0.9, dot(s.normal, u_light_view));
    float halo = pow(1.0 - abs(dot(s.normal, s.to_eye)), 3.0) * v_uv.y;
    float sheen = kajiya_kay(normalize(v_tangent_view), u_light_view, s.to_eye, 60.0) * wrapped * v_uv.y;
    vec3 lit = s.base * mix(vec3(0.52, 0.47, 0.49), vec3(1.05, 1.03, 1.0), wrapped) * (0.93 + 0.12 * v_colour.a);
    return lit + 0.14 * halo * s.base + 0.09 * sheen;
}
#endif

void main() {
    Surface s = surface();
#ifdef HAIR
    colour = paint(s, s_hair_soft ? soft(s) : published(s));
#else
    colour = paint(s, published(s));
#endif
}
