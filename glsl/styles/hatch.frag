#version 330 core
// The tone of a hatched drawing. The strokes that show it are ENGRAVED one by one, or read from a tonal art map.
#if s_hatch_modelled
#define TONE_ONLY
#endif
#include "lib/pen.glsl"
#include "lib/tone.glsl"
#include "lib/hatching.glsl"
#if s_hatch_modelled && defined(LANES) && !defined(SWELLING) && !s_hatch_map && !s_hatch_inverted
#define ENGRAVED
#include "lib/engraving.glsl"
#else
#include "lib/tonal_maps.glsl"
#endif

out vec4 colour;

// 0 where the paper stays bare, and 1 for the darkest tone.
float shade_of(Surface s) {
#if s_hatch_modelled
    const float CROWD_LIGHTENING = s_hatch_inverted ? 0.85 : 0.5;
    const float GAP_LIGHTENING = 0.7;
    const float RELIEF_TONE = 0.45;
    const float CLEAR_RELIEF = 0.25;
    const float GAIN = 1.08;
    const vec2 FAINTEST = vec2(0.06, 0.18); // a stray stroke or two would only look like a scratch
    const float LIGHTS_END = 0.62; // the tone at which inverted strokes give out

    Study study = study_at(gl_FragCoord.xy);
    float tone = GAIN * drawn_tone(s, study, s_hatch_inverted ? 0.0 : CROWD_LIGHTENING);
    // In full light a faint dent would only be a smudge.
    float relief = clamp(relief_accent(s), -1.0, 1.0);
    tone += RELIEF_TONE * relief * ease(0.0, CLEAR_RELIEF, tone + relief * relief);
#ifdef ENGRAVED
    // Among crowded lines only the hollows are left to give depth.
    const vec2 DEEP = vec2(0.15, 0.8);
    const float DEEP_TONE = 0.72;
    tone = max(tone, DEEP_TONE * ease(DEEP.x, DEEP.y, study.hollow) * (1.0 - skin_likeness(s.base)) * float(s.opacity >= 1.0));
    // A few fine strokes make a half-tone.
    const vec2 HALF_TONE = vec2(0.66, 0.22); // N.L
    const float HALF_TONE_SHADE = 0.22;
    float is_bare = max(max(skin_likeness(s.base), study.crowding), float(s.opacity < 1.0));
    tone = max(tone, HALF_TONE_SHADE * ease(HALF_TONE.x, HALF_TONE.y, placed_light(s)) * (1.0 - is_bare));
#endif
    if (s_hatch_inverted) tone = (1.0 - tone / LIGHTS_END) * (1.0 - CROWD_LIGHTENING * study.crowding);
#ifdef ENGRAVED
    // Among crowded lines a middle tone is only clutter. It goes to bare paper or to a real dark.
    const vec2 PARTED = vec2(0.17, 0.52);
    const float PARTED_DARK = 0.86;
    tone = mix(tone, PARTED_DARK * ease(PARTED.x, PARTED.y, tone), min(2.0 * study.crowding, 1.0));
#endif
    tone *= 1.0 - GAP_LIGHTENING * study.gap;
    tone *= ease(FAINTEST.x, FAINTEST.y, tone);
#else
    float tone = 1.0 - max(material_light(dot(s.normal, u_light_view)), 0.0) * unshadowed(s);
    if (s_hatch_inverted) tone = 1.0 - tone;
#endif
    return clamp(s_hatch_darkness * tone, 0.0, s_hatch_deepest) * (s_hatch_flats ? 1.0 : roundness());
}

// The tone; the angles over pi of the strokes and of those that cross them, which each run where one coordinate is even;
// and from a half to 1, the groove.
vec4 tone_for_vectors(Shade shade, vec2 lanes) {
    const float PI = 3.14159265;
    const float TINY = 1e-20; // keeps atan() defined
    return vec4(shade.tone, fract(atan(-dFdx(lanes), dFdy(lanes) + TINY) / PI), 0.51 + 0.49 * shade.groove);
}

void main() {
    Surface s = material_drawn_surface();
    float shade = shade_of(s);
#ifdef HAIR
    colour = ink_on_paper(s, growth_ink(s, shade));
#else
    const vec2 GROOVES = vec2(0.35, 1.1); // of the relief accent
    Shade here = Shade(shade, s_hatch_inverted ? 0.0 : ease(GROOVES.x, GROOVES.y, relief_accent(s)));
    colour = ink_on_paper(s, max(hatching_ink(s, here), growth_ink(s, 0.0)));
#ifdef AS_TONE
    colour = tone_for_vectors(here, hatching_lanes(s));
#endif
#endif
}
