#version 330 core
// Flat colour, one tinted shadow with a deeper core, a lighter patch and a crisp highlight.
#define FLATTENED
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
    float lighter;
    float highlight;
};

Tones tones_of(Surface s) {
    const float CORE_START = 0.45; // -N.L at which the core shadow begins
    const vec2 HOLLOWS = vec2(0.4, 1.0); // softly, since an edge to these would be ragged
    const float HOLLOW_SHADOW = 1.2; // how much N.L a deep hollow loses, so that an eye has its socket
    const float PATCH_START = 0.72; // N.L at which the lighter patch begins

    float hollow = study_at(gl_FragCoord.xy).hollow * (1.0 - max(material_glow(), skin_likeness(s.base)));
    float n_dot_l = placed_light(s);
    // A normal map would make the edge of the lighter patch ragged.
    float on_the_form = placed_light(Surface(s.base, s.opacity, material_here.plain_normal, s.to_eye));
    return Tones(
        lit_share(s, n_dot_l - HOLLOW_SHADOW * ease(HOLLOWS.x, HOLLOWS.y, hollow) * roundness()),
        s_comic_extra_tones * crisp_step(CORE_START - s_comic_shadow_size, -n_dot_l),
        ease(HOLLOWS.x, HOLLOWS.y, hollow),
        s_comic_extra_tones * crisp_step(PATCH_START, on_the_form),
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
    Tones tones = tones_of(s);
    vec3 colour = mix(shadow_colour(s.base, tones), light_colour(s.base, tones), tones.lit);
    write_layers(s, material_glint(paint(s, colour), tones.lit * tones.highlight));
#endif
}
