#version 330 core
// Flat colour, one tinted shadow with a deeper core, a lighter patch, and a crisp highlight.
#include "lib/layers.glsl"
#include "lib/shadow.glsl"
#include "lib/step.glsl"

float highlight(Surface s) {
#if defined(HAIR) || defined(SPIKES) || defined(SHEEN)
    return 0.0;
#else
    const float HIGHLIGHT_START = 0.988; // N.H
    const float LEAST_CURVATURE = 0.25; // per radius
    const float MATTE_STRENGTH = 0.55;
    const float GLOSSY_STRENGTH = 1.8;

    // A flat face would light up whole, so only curved ones get a highlight.
    float curvature = length(fwidth(material_here.plain_normal)) / px_size_at(v_position_view);
    float n_dot_h = dot(material_here.plain_normal, normalize(u_light_view + s.to_eye));
    float strength = mix(MATTE_STRENGTH, GLOSSY_STRENGTH, material_gloss().x);
    return crisp_step(HIGHLIGHT_START, n_dot_h) * step(LEAST_CURVATURE, curvature) * strength;
#endif
}

// 1 in the light and 0 in shadow. Cast and own shadow share one edge, so they join with no sliver of light between.
float lit_share(Surface s, float n_dot_l) {
    const float CAST_SHADOW_SCALE = 0.2; // makes the shadow map's ramp about as steep as N.L
    float past_own_shadow = n_dot_l - s_comic_shadow_size;
    float past_cast_shadow = (unshadowed(s) - 0.5) * CAST_SHADOW_SCALE;
    return crisp_step(0.0, min(past_own_shadow, past_cast_shadow));
}

vec3 shadow_colour(vec3 base, float n_dot_l) {
    const float SATURATION_GAIN = 0.3;
    const float NEARLY_BLACK = 0.01;
    const float CORE_DARKENING = 0.2;
    const float CORE_START = 0.45; // -N.L at which the core shadow begins

    // Shadows gain saturation, as a painter's do.
    vec3 hue = base / max(max(base.r, base.g), max(base.b, NEARLY_BLACK));
    vec3 shadow = base * mix(vec3(1.0), hue, SATURATION_GAIN) * s_comic_shadow_tint;
    float core = crisp_step(CORE_START - s_comic_shadow_size, -n_dot_l);
    return shadow * (1.0 - CORE_DARKENING * s_comic_extra_tones * core);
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
    Surface s = material_drawn_surface();
    float n_dot_l = material_light(dot(s.normal, u_light_view));
    float lit = lit_share(s, n_dot_l);
    vec4 painted = paint(s, mix(shadow_colour(s.base, n_dot_l), light_colour(s, n_dot_l), lit));
    write_layers(s, material_glint(painted, lit * s_comic_highlight * highlight(s)));
}
