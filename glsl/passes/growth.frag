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

#ifdef HAIR
vec3 soft(Surface s) {
    const float WRAP_START = -0.7; // N.L
    const float WRAP_FULL = 0.9;
    const vec3 SHADE_TINT = vec3(0.52, 0.47, 0.49);
    const vec3 LIGHT_TINT = vec3(1.05, 1.03, 1.0);
    const float DULLEST_STRAND = 0.93;
    const float STRAND_VARIATION = 0.12;
    const float HALO_STRENGTH = 0.14;
    const float HALO_EXPONENT = 3.0;
    const float SHEEN_STRENGTH = 0.09;
    const float SHEEN_EXPONENT = 60.0;

    float along = v_uv.y;
    // Light seeps through a coat, so it wraps past the terminator and glows at the outline.
    float wrapped = ease(WRAP_START, WRAP_FULL, dot(s.normal, u_light_view));
    float halo = pow(max(1.0 - abs(dot(s.normal, s.to_eye)), 0.0), HALO_EXPONENT) * along;
    float sheen = kajiya_kay(normalize(v_tangent_view), u_light_view, s.to_eye, SHEEN_EXPONENT) * wrapped * along;
    vec3 lit = s.base * mix(SHADE_TINT, LIGHT_TINT, wrapped) * (DULLEST_STRAND + STRAND_VARIATION * v_colour.a);
    return lit + HALO_STRENGTH * halo * s.base + SHEEN_STRENGTH * sheen;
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
