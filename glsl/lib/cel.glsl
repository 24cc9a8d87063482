// What the cel styles share.
#include "lib/surface.glsl"
#include "lib/reflection.glsl"
#include "lib/colour.glsl"

// 1 once the intensity is past `limit`.
float past(float limit, float intensity) {
#if s_cel_band_edge == BAND_EDGE_GRADIENT
    const float GRADIENT_HALF_WIDTH = 0.03;
    return ease(limit - GRADIENT_HALF_WIDTH, limit + GRADIENT_HALF_WIDTH, intensity);
#else
    return float(intensity > limit);
#endif
}

// The base colour in a band. Ambient light raises the dark bands, and keeps them from turning grey.
vec3 in_band(Surface s, float band, float top) {
    const float ROOT_SHARE = 0.5; // the level is a blend of the band's square root and the band itself
    const float LINEAR_SHARE = 1.0 - ROOT_SHARE;
    const float DARKEST_LEVEL = 0.01; // keeps the logarithm finite
    const vec3 SHADE_HUE_SHIFT = vec3(-0.15, 0.1, -0.05); // a channel below 0 darkens less
    const float SHADE_SATURATION = 0.5;
    const float TINT_PER_AMBIENT = 4.0;

    float level = mix(s_cel_ambient, 1.0, sqrt(band / top) * ROOT_SHARE + band / top * LINEAR_SHARE);
    // Each channel is the level to a power near 1, by the first terms of the series of exp().
    vec3 extra_power = SHADE_HUE_SHIFT + SHADE_SATURATION * (grey_of(s.base) - s.base);
    vec3 log_tint = log(max(level, DARKEST_LEVEL)) * extra_power;
    vec3 tinted = s.base * level * (1.0 + log_tint + 0.5 * log_tint * log_tint);
    return mix(band * s.base, tinted, min(TINT_PER_AMBIENT * s_cel_ambient, 1.0));
}

// Phong's diffuse and highlight terms, both multiplied by the band (Benda 2016).
vec3 banded(Surface s, float band, float top, float highlight_share) {
    float highlight = highlight_share * s_cel_highlight * phong_32(s.normal, u_light_view, s.to_eye);
    return in_band(s, band, top) + band * highlight;
}

vec3 inked(vec3 colour, float amount) {
    return mix(colour, s_cel_outline_colour == INK_SHADE ? darker_shade(colour) : vec3(0.0), amount);
}
