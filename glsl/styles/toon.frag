#version 330 core
// Toon, stages one and two (Udovicic 2016): four tones into one texture, and depth into another.
#include "lib/surface.glsl"

layout(location = 0) out vec4 shaded;
layout(location = 1) out float depth;

const float RADII_PER_DEPTH_UNIT = 10.0; // as in toon_merge.frag

// The four tones multiply the base colour. Each of the first three holds up to a value of N.L.
const float DEEP_SHADOW_TONE = 0.5;
const float DEEP_SHADOW_END = -0.6;
const float SHADOW_TONE = 0.7;
const float SHADOW_END = 0.1;
const float LIT_TONE = 1.0;
const float LIT_END = 0.97;
const float HIGHLIGHT_TONE = 3.0;

float tone(float n_dot_l) {
    if (n_dot_l <= DEEP_SHADOW_END) return DEEP_SHADOW_TONE;
    if (n_dot_l <= SHADOW_END) return SHADOW_TONE;
    if (n_dot_l <= LIT_END) return LIT_TONE;
    return HIGHLIGHT_TONE;
}

void main() {
    Surface s = material_drawn_surface();
    float n_dot_l = material_light(dot(s.normal, u_light_view));
#ifdef HAIR
    // A bleached patch in a coat would read as a hole.
    n_dot_l = min(n_dot_l, LIT_END);
#endif
    shaded = paint(s, s.base * tone(n_dot_l) * (1.0 - coat_outline(s)));
    depth = distance_to_eye(v_position_view) / RADII_PER_DEPTH_UNIT;
}
