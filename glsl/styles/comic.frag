#version 330 core
// Flat colour, one tinted shadow with a deeper core, a lighter patch, and a crisp highlight.
#include "lib/layers.glsl"
#include "lib/shadow.glsl"
#include "lib/step.glsl"

float highlight(Surface s) {
#if defined(HAIR) || defined(SPIKES)
    return 0.0;
#else
    // A flat face would light up whole, so only curved ones get a highlight.
    float bend = length(fwidth(s.normal)) / px_size_at(v_position_view);
    float towards = dot(s.normal, normalize(u_light_view + s.to_eye));
    return crisp_step(0.988, towards) * step(0.25, bend) * mix(0.55, 1.8, u_material_gloss.x);
#endif
}

void main() {
    Surface s = surface();
    float t = dot(s.normal, u_light_view);
    // Cast and own shadow share one edge, so they join with no sliver of light between.
    float lit = crisp_step(0.0, min(t - s_comic_shadow_size, (unshadowed(s) - 0.5) * 0.2));

    // Shadows gain saturation, as a painter's do.
    vec3 shadow = s.base * mix(vec3(1.0), s.base / max(max(s.base.r, s.base.g), max(s.base.b, 0.01)), 0.3) * s_comic_shadow_tint;
    shadow *= 1.0 - 0.2 * s_comic_extra_tones * crisp_step(0.45 - s_comic_shadow_size, -t);
    vec3 light = s.base + s_comic_extra_tones * crisp_step(0.72, t) * (1.0 - s.base) * s.base * vec3(0.8, 0.65, 0.4);
    light = mix(light, vec3(1.0, 0.99, 0.95), min(s_comic_highlight * highlight(s), 1.0));
    write_layers(s, paint(s, mix(shadow, light, lit)));
}
