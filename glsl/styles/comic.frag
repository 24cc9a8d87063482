#version 330 core
// Flat colour, one tinted shadow with a deeper core, a lighter patch, a crisp highlight, and accents in grooves.
#include "lib/layers.glsl"
#include "lib/tone.glsl"
#include "lib/step.glsl"
#include "lib/comic_tones.glsl"

float highlight(Surface s) {
    const float HIGHLIGHT_START = 0.988; // N.H
    const float GLOSSY_STRENGTH = 1.6;

    // A flat face would light up whole, so only curved ones get a highlight.
    float n_dot_h = dot(material_here.plain_normal, normalize(u_light_view + s.to_eye));
    return crisp_step(HIGHLIGHT_START, n_dot_h) * roundness() * shininess() * GLOSSY_STRENGTH;
}

// 1 in the light and 0 in shadow. Cast and own shadow share one edge, so they join with no sliver of light between.
float lit_share(Surface s, float n_dot_l) {
    const float CAST_SHADOW_SCALE = 0.2; // makes the shadow map's ramp about as steep as N.L
    float past_own_shadow = n_dot_l - s_comic_shadow_size;
    float past_cast_shadow = (unshadowed(s) - 0.5) * CAST_SHADOW_SCALE;
    return crisp_step(0.0, min(past_own_shadow, past_cast_shadow));
}

// How far each tone covers this px, from 0 to 1.
struct Tones {
    float lit;
    float core;
    float hollow;
    float accent;
    float lighter;
    float highlight;
};

Tones tones_of(Surface s) {
    const float HOLLOW_SHADOW = 1.1; // how much N.L a deep hollow loses
    const float GROOVE_SHADOW = 0.15;
    const float CORE_START = 0.45; // -N.L at which the core shadow begins
    const float HOLLOW_START = 0.68; // well past a room's corner, which would hover about it in blotches
    const float ACCENT_START = 0.55;
    const float PATCH_START = 0.72; // N.L at which the lighter patch begins

    float hollow = study_at(gl_FragCoord.xy).hollow * (1.0 - max(material_glow(), skin_likeness(s.base)));
    float accent = relief_accent(s);
    float n_dot_l = material_light(dot(s.normal, u_light_view));
    float light = n_dot_l - HOLLOW_SHADOW * hollow * hollow - GROOVE_SHADOW * accent;
    return Tones(
        lit_share(s, light),
        s_comic_extra_tones * crisp_step(CORE_START - s_comic_shadow_size, -n_dot_l),
        crisp_step(HOLLOW_START, hollow),
        crisp_step(ACCENT_START, accent),
        s_comic_extra_tones * crisp_step(PATCH_START, light),
        s_comic_highlight * highlight(s));
}

vec3 shadow_colour(vec3 base, Tones tones) {
    const float SATURATION_GAIN = 0.3;
    const float NEARLY_BLACK = 0.01;
    const float CORE_DARKENING = 0.2;
    const float HOLLOW_DARKENING = 0.22;

    // Shadows gain saturation, as a painter's do.
    vec3 hue = base / max(max(base.r, base.g), max(base.b, NEARLY_BLACK));
    vec3 shadow = base * mix(vec3(1.0), hue, SATURATION_GAIN) * s_comic_shadow_tint;
    return shadow * (1.0 - CORE_DARKENING * tones.core) * (1.0 - HOLLOW_DARKENING * tones.hollow);
}

vec3 light_colour(vec3 base, Tones tones) {
    const vec3 PATCH_TINT = vec3(0.8, 0.65, 0.4);
    const vec3 HIGHLIGHT_COLOUR = vec3(1.0, 0.99, 0.95);
    return mix(base + tones.lighter * (1.0 - base) * base * PATCH_TINT, HIGHLIGHT_COLOUR, min(tones.highlight, 1.0));
}

// The one that shows most.
float main_tone(Tones tones) {
    const float LEAST_HIGHLIGHT = 0.25;
    float half_extra = 0.5 * s_comic_extra_tones;
    if (tones.accent > 0.5) return TONE_ACCENT;
    if (tones.lit < 0.5) return tones.hollow > 0.5 ? TONE_HOLLOW : tones.core > half_extra ? TONE_CORE : TONE_SHADOW;
    return tones.highlight > LEAST_HIGHLIGHT ? TONE_HIGHLIGHT : tones.lighter > half_extra ? TONE_PATCH : 0.0;
}

void main() {
    Surface s = material_drawn_surface();
#if defined(AS_COLOURS)
    write_layers(s, paint(s, s.base));
#elif defined(AS_TONE)
    write_layers(s, as_tone(main_tone(tones_of(s))));
#else
    const float ACCENT_DEPTH = 0.62; // of the way from the shadow's colour to the ink's
    Tones tones = tones_of(s);
    vec3 shadow = shadow_colour(s.base, tones);
    vec3 colour = mix(shadow, light_colour(s.base, tones), tones.lit);
    colour = mix(colour, mix(shadow, darker_shade(s.base), ACCENT_DEPTH), tones.accent);
    write_layers(s, material_glint(paint(s, colour), tones.lit * tones.highlight));
#endif
}
