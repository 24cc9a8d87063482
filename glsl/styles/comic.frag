#version 330 core
// Flat colour, one tinted shadow with a deeper core, a lighter patch, a crisp highlight, and accents in grooves.
#include "lib/layers.glsl"
#include "lib/tone.glsl"
#include "lib/step.glsl"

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

vec3 shadow_colour(vec3 base, float n_dot_l, float hollow) {
    const float SATURATION_GAIN = 0.3;
    const float NEARLY_BLACK = 0.01;
    const float CORE_DARKENING = 0.2;
    const float CORE_START = 0.45; // -N.L at which the core shadow begins
    const float HOLLOW_START = 0.68; // well past a room's corner, which would hover about it in blotches
    const float HOLLOW_DARKENING = 0.22;

    // Shadows gain saturation, as a painter's do.
    vec3 hue = base / max(max(base.r, base.g), max(base.b, NEARLY_BLACK));
    vec3 shadow = base * mix(vec3(1.0), hue, SATURATION_GAIN) * s_comic_shadow_tint;
    float core = crisp_step(CORE_START - s_comic_shadow_size, -n_dot_l);
    return shadow * (1.0 - CORE_DARKENING * s_comic_extra_tones * core) * (1.0 - HOLLOW_DARKENING * crisp_step(HOLLOW_START, hollow));
}

vec3 light_colour(Surface s, float n_dot_l) {
    const float PATCH_START = 0.72; // N.L at which the lighter patch begins
    const vec3 PATCH_TINT = vec3(0.8, 0.65, 0.4);
    const vec3 HIGHLIGHT_COLOUR = vec3(1.0, 0.99, 0.95);

    float in_patch = crisp_step(PATCH_START, n_dot_l);
    vec3 light = s.base + s_comic_extra_tones * in_patch * (1.0 - s.base) * s.base * PATCH_TINT;
    return mix(light, HIGHLIGHT_COLOUR, min(s_comic_highlight * highlight(s), 1.0));
}

void main() {
    const float HOLLOW_SHADOW = 1.1; // how much N.L a deep hollow loses
    const float GROOVE_SHADOW = 0.15;
    const float ACCENT_START = 0.55;
    const float ACCENT_DEPTH = 0.62; // of the way from the shadow's colour to the ink's

    Surface s = material_drawn_surface();
    float hollow = study_at(gl_FragCoord.xy).hollow * (1.0 - max(material_glow(), skin_likeness(s.base)));
    float accent = relief_accent(s);
    float n_dot_l = material_light(dot(s.normal, u_light_view));
    float light = n_dot_l - HOLLOW_SHADOW * hollow * hollow - GROOVE_SHADOW * accent;
    float lit = lit_share(s, light);
    vec3 shadow = shadow_colour(s.base, n_dot_l, hollow);
    vec3 colour = mix(shadow, light_colour(s, light), lit);
    colour = mix(colour, mix(shadow, darker_shade(s.base), ACCENT_DEPTH), crisp_step(ACCENT_START, accent));
    write_layers(s, material_glint(paint(s, colour), lit * s_comic_highlight * highlight(s)));
}
