// What the cel styles share.
#include "lib/surface.glsl"
#include "lib/reflection.glsl"
#include "lib/colour.glsl"

// 1 once the intensity is past `limit`.
float past(float limit, float intensity) {
#if s_cel_band_edge == BAND_EDGE_GRADIENT
    return ease(limit - 0.03, limit + 0.03, intensity);
#else
    return float(intensity > limit);
#endif
}

// The base colour in a band. Ambient light raises the dark bands, and keeps them from turning grey.
vec3 in_band(Surface s, float band, float top) {
    float level = mix(s_cel_ambient, 1.0, sqrt(band / top) * 0.5 + band / top * 0.5);
    // Each channel is the level to a power near 1, by the first terms of its series.
    vec3 x = log(max(level, 0.01)) * (vec3(-0.15, 0.1, -0.05) + 0.5 * (grey_of(s.base) - s.base));
    vec3 tinted = s.base * level * (1.0 + x + 0.5 * x * x);
    return mix(band * s.base, tinted, min(4.0 * s_cel_ambient, 1.0));
}

// Phong's diffuse and highlight terms, both multiplied by the band (Benda 2016).
vec3 banded(Surface s, float band, float top, float highlight_share) {
    float highlight = highlight_share * s_cel_highlight * phong_32(s.normal, u_light_view, s.to_eye);
    return in_band(s, band, top) + band * highlight;
}

vec3 inked(vec3 colour, float amount) {
    return mix(colour, s_cel_outline_colour == INK_SHADE ? darker_shade(colour) : vec3(0.0), amount);
}
