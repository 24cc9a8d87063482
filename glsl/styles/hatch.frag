#version 330 core
// Blends the two tones of a tonal art map that are nearest to the light (Praun and others 2001).
#if s_hatch_modelled
#define TONE_ONLY
#endif
#include "lib/pen.glsl"
#include "lib/tone.glsl"
#include "lib/random.glsl"
#include "lib/step.glsl"

uniform sampler2D u_tones; // the ink of the four darker tones, darkest in red
uniform float u_lightest_ink;

out vec4 colour;

#if s_hatch_modelled && defined(LANES) && !defined(SWELLING) && !s_hatch_map && !s_hatch_inverted
#define ENGRAVED
#endif

struct Shade {
    float tone;
    float groove; // from 0 to 1
};

const float TILES_PER_RADIUS = 1.9;
const float FINEST_LANES = 64.0; // in a tile, at level 0
const float USUAL_MAP_TEXELS = 256.0; // along a side

// 0 where the paper stays bare, and 1 for the darkest tone.
float shade_of(Surface s) {
#if s_hatch_modelled
    const float CROWD_LIGHTENING = s_hatch_inverted ? 0.85 : 0.5;
    const float GAP_LIGHTENING = 0.7;
    const float RELIEF_TONE = 0.45;
    const float GAIN = 0.95;
    const vec2 FAINTEST = vec2(0.1, 0.22); // a stray stroke or two would only look like a scratch
    const float LIGHTS_END = 0.62; // the tone at which inverted strokes give out

    Study study = study_at(gl_FragCoord.xy);
    float tone = GAIN * drawn_tone(s, study, s_hatch_inverted ? 0.0 : CROWD_LIGHTENING) + RELIEF_TONE * clamp(relief_accent(s), -1.0, 1.0);
#ifdef ENGRAVED
    // Hairlines can hold a paler tone than full strokes, so they begin further into the light.
    const vec2 HALF_TONE = vec2(0.85, 0.5); // N.L
    const float HALF_TONE_SHADE = 0.16;
    float is_bare = max(max(skin_likeness(s.base), study.crowding), float(s.opacity < 1.0));
    // Among crowded lines only the hollows are left to give depth.
    const vec2 DEEP = vec2(0.15, 0.8);
    const float DEEP_TONE = 0.85;
    tone = max(tone, DEEP_TONE * ease(DEEP.x, DEEP.y, study.hollow) * (1.0 - skin_likeness(s.base)) * float(s.opacity >= 1.0));
    tone = max(tone, HALF_TONE_SHADE * ease(HALF_TONE.x, HALF_TONE.y, dot(s.normal, u_light_view)) * (1.0 - is_bare));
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

// How many px a texel of the usual map should cover, whatever the picture's size.
float texel_px() {
#ifdef ENGRAVED
    const float SMALLEST_TEXEL_PX = 0.66; // exact lanes can lie closer than a map's
#else
    const float SMALLEST_TEXEL_PX = 0.8;
#endif
    const float FINENESS = s_hatch_modelled ? 0.66 : 1.0; // strokes are finer than the lines of the model
    return max(FINENESS * s_hatch_scale * u_px_per_point, SMALLEST_TEXEL_PX);
}

// How fast u and v change, for each px. `slopes` holds the change of uv with x and with y.
vec2 rates_of(mat2 slopes) {
    const float LEAST_RATE = 1e-8; // keeps the logarithm finite
    return sqrt(slopes[0] * slopes[0] + slopes[1] * slopes[1]) + LEAST_RATE;
}

// The level at which lanes lie about four texels apart.
float lane_level(float rate) {
    return log2(USUAL_MAP_TEXELS * rate * texel_px());
}

// The mip level. By the steeper axis alone, strokes would turn coarse wherever the surface turns away.
float level_of(mat2 slopes) {
#ifdef ENGRAVED
    return lane_level(rates_of(slopes).y);
#endif
    const float GENTLER_AXIS_SHARE = 0.65;
    // In levels, along and across the strokes. More would give fine strokes moire.
    const vec2 MOST_SHARPENING = s_hatch_modelled ? vec2(0.6, 0.4) : vec2(16.0, 1.3);

    vec2 levels = log2(USUAL_MAP_TEXELS * rates_of(slopes) * texel_px());
    float steeper = max(levels.x, levels.y);
    if (s_hatch_anisotropy == ANISOTROPY_OFF) return steeper;
    float gentler = min(levels.x, levels.y);
    vec2 sharpest = levels - MOST_SHARPENING;
    return max(mix(steeper, gentler, GENTLER_AXIS_SHARE), max(sharpest.x, sharpest.y));
}

// The share of the next coarser level. Lingering on whole levels keeps most strokes at their full strength.
float coarser_share(float level) {
    const float BLEND_START = 0.35;
    const float BLEND_FULL = 0.85;
    return ease(BLEND_START, BLEND_FULL, fract(level));
}

// Once the largest level would be magnified, the coordinates are doubled instead, so that zooming in brings new
// strokes. Most px need one lookup; the loop lets a software renderer skip the second.
vec4 tones_at(vec2 uv, mat2 slopes) {
    const float DOUBLING_START = -0.3; // the level at which the doubled strokes begin to fade in
    const float DOUBLING_FULL = -0.45;

    float level = level_of(slopes);
    float doublings = max(0.0, -floor(level - DOUBLING_FULL));
    float fade = ease(DOUBLING_START, DOUBLING_FULL, level + doublings);
    vec4 tones = vec4(0.0);
    float more = 0.0;
    do {
        float times = exp2(doublings + more);
#if s_hatch_anisotropy == ANISOTROPY_DRIVER
        mat2 biased = slopes * (times * texel_px() * USUAL_MAP_TEXELS / float(textureSize(u_tones, 0).x));
        vec4 found = textureGrad(u_tones, uv * times, biased[0], biased[1]);
#else
        float exact_level = max(level + doublings + more, 0.0);
        float crisp_level = floor(exact_level) + coarser_share(exact_level);
        vec4 found = textureLod(u_tones, uv * times, mix(exact_level, crisp_level, s_hatch_crisp));
#endif
        tones += found * (more > 0.0 ? fade : 1.0 - fade);
    } while (++more < (fade > 0.0 ? 2.0 : 1.0));
    return tones;
}

// How far a hand strays, in px. It depends on the place alone, so strokes still meet where patches do.
vec2 waver_px() {
    const mat3 SLOW_WAVES = mat3(13.0, 9.0, -7.0, -8.0, 15.0, 10.0, 11.0, -6.0, 14.0); // radians a radius
    const vec3 TRACING_PHASES = vec3(2.4, 1.1, 3.9);
    const float QUICKENING = 2.7;
    const float SLOW_REACH_POINTS = 1.5;
    const float QUICK_REACH_POINTS = 0.8;
    const float BOILING_WAVER = 0.3;

    vec3 slow = sin(v_position_rest * SLOW_WAVES + TRACING_PHASES * u_tracing);
    vec3 quick = sin(QUICKENING * v_position_rest.zxy * SLOW_WAVES + slow);
    vec3 waves = SLOW_REACH_POINTS * slow + QUICK_REACH_POINTS * quick;
    return max(s_hatch_waver, s_film_boil > 0.0 ? BOILING_WAVER : 0.0) * u_px_per_point * (waves.xy + waves.yz);
}

// The strength at which a stroke's ink begins. It is lower in shade, which widens the strokes.
float ink_threshold(float shade) {
#ifdef SWELLING
    const float THRESHOLD_IN_LIGHT = 0.95;
    const float THRESHOLD_IN_SHADE = 0.2;
    const float SWELL_EXPONENT = 0.75;
    return mix(THRESHOLD_IN_LIGHT, THRESHOLD_IN_SHADE, pow(clamp(shade, 0.0, 1.0), SWELL_EXPONENT));
#else
    const float THRESHOLD_IN_LIGHT = 0.64;
    const float THRESHOLD_IN_SHADE = 0.5;
    return mix(THRESHOLD_IN_LIGHT, THRESHOLD_IN_SHADE, clamp(shade, 0.0, 1.0));
#endif
}

// Gives a stroke an edge one px wide.
float crisp_ink(float strength, float threshold) {
    const float FALL_PER_HALF_TEXEL = 0.33; // the strength falls from 1 to 0 over about one and a half texels
    const float WIDEST_RAMP = 0.9; // as a share of the threshold, so that bare paper stays bare

    float half_ramp = min(FALL_PER_HALF_TEXEL / texel_px(), WIDEST_RAMP * threshold);
    return clamp((strength - threshold) / (2.0 * half_ramp) + 0.5, 0.0, 1.0);
}

// Strokes swell in a groove, until they nearly touch.
float ink_of(float strength, Shade shade) {
    const float GROOVE_SWELLING = 0.7;
    float threshold = ink_threshold(shade.tone) * (1.0 - GROOVE_SWELLING * shade.groove);
    return mix(strength, crisp_ink(strength, threshold), s_hatch_crisp);
}

#ifdef ENGRAVED
// One family of the map's lanes, drawn exactly. A mip level would make them fat where the surface turns away along
// them. `place` is along and across the lanes, and `cover` the share of the paper that they ink.
float engraved_lanes(vec2 place, float rate, float sparseness, float cover) {
    const float SLOW_PRESSURE = 0.2; // how much a line swells and shrinks along itself
    const float SWELLS_PER_TILE = 23.0; // in radians
    const float LANE_PRESSURE = 0.24; // and from one line to the next
    const float TAU = 6.2831853;

    float level = lane_level(rate) + sparseness;
    float period = exp2(floor(level)) / FINEST_LANES;
    float lane = round(place.y / period);
    // Every second lane thins away towards the next level, and the rest take up its ink.
    float going = coarser_share(level);
    float share = mod(lane, 2.0) > 0.5 ? 1.0 - going : 1.0 + going;
    uint stream = random_stream(floatBitsToUint(lane * period + 1.0));
    float pressure = 1.0 + LANE_PRESSURE * (next_random(stream) - 0.5);
    pressure += SLOW_PRESSURE * sin(SWELLS_PER_TILE * place.x + TAU * next_random(stream));
    float half_width_px = 0.5 * cover * share * pressure * period / rate;
    float away_px = abs(place.y - lane * period) / rate;
    return clamp(min(away_px + 0.5, half_width_px) - max(away_px - 0.5, -half_width_px), 0.0, 1.0);
}

// A light tone is hairlines, and pressure darkens it. A few full strokes would be taken for edges of the model.
float engraved_ink(vec2 uv, mat2 slopes, Shade shade) {
    const vec2 DENSE = vec2(0.1, 0.26); // the tones over which every second line comes in
    const vec2 CROSSING = vec2(0.54, 1.0);
    const float COVER_PER_TONE = 0.5;
    const float MOST_COVER = 0.36;
    const float GROOVE_COVER = 0.3; // lines swell in a groove, until they nearly touch
    const float CROSSING_COVER = 0.55;

    vec2 rates = rates_of(slopes);
    float cover = min(COVER_PER_TONE * shade.tone, MOST_COVER) + GROOVE_COVER * shade.groove * min(4.0 * shade.tone, 1.0);
    float first = engraved_lanes(uv, rates.y, ease(DENSE.y, DENSE.x, shade.tone), cover);
    float crossing = CROSSING_COVER * clamp((shade.tone - CROSSING.x) / (CROSSING.y - CROSSING.x), 0.0, 1.0);
    return 1.0 - (1.0 - first) * (1.0 - engraved_lanes(uv.yx, rates.x, 0.0, crossing));
}
#endif

// How strongly this px is inked by one patch, from 0 on paper to 1 on a stroke's spine.
float strokes(vec2 uv, mat2 slopes, Shade at) {
    float shade = at.tone;
#ifdef WAVERING
    uv += slopes * waver_px();
#endif
#ifdef ENGRAVED
    return engraved_ink(uv, slopes, at);
#endif
    vec4 tones = tones_at(uv, slopes);
#ifdef SWELLING
    const float SPARSE_FULL = 0.05; // the shade by which these strokes are all there
    const float DENSE_FULL = 0.14;
    const float CROSSING_START = 0.55;
    const float CROSSING_STRENGTH = 0.85;

    // All the level strokes are there from the start, and crossing ones come late.
    float sparse = tones.w * ease(0.0, SPARSE_FULL, shade);
    float dense = tones.z * ease(0.0, DENSE_FULL, shade);
    float crossing = tones.x * ease(CROSSING_START, 1.0, shade) * CROSSING_STRENGTH * float(!s_hatch_inverted);
    return max(dense, max(sparse, crossing));
#else
    const vec4 STORED_TONES = vec4(0.0, 1.0, 2.0, 3.0); // numbered from the darkest
    const float LIGHTEST_TONE = 4.0;

    float tone = LIGHTEST_TONE * (1.0 - clamp(shade, 0.0, 1.0));
    vec4 weights = max(1.0 - abs(tone - STORED_TONES), 0.0);
    return dot(tones, weights) + max(tone - STORED_TONES.w, 0.0) * u_lightest_ink;
#endif
}

#if defined(LANES) && !s_hatch_map
// How far to move `own` so that its lanes, `period` apart, meet the nearest of the other patch halfway.
vec2 shift_to_meet(vec2 own, vec2 other, float period) {
    vec2 lag = (other - own) / period;
    return v_hatch_share * (lag - round(lag)) * period;
}

float across_patches(vec4 uv, Shade shade) {
    const float LANES_PER_TILE = 32.0; // of the lightest tone, at level 0

    vec4 dx = dFdx(uv);
    vec4 dy = dFdy(uv);
    mat2 slopes = mat2(dx.xy, dy.xy);
    // A direction has no sign, so the other patch may be upside down.
    vec2 other = uv.zw * sign(dx.y * dx.w + dy.y * dy.w);
    float level = level_of(slopes);
    float period = exp2(floor(level)) / LANES_PER_TILE;
    vec2 finer_shift = shift_to_meet(uv.xy, other, period);
    vec2 coarser_shift = shift_to_meet(uv.xy, other, 2.0 * period);
    return strokes(uv.xy + mix(finer_shift, coarser_shift, coarser_share(level)), slopes, shade);
}
#else
// Marks that lie in no lanes thin out on one side of a border as those of the other side come in.
float across_patches(vec4 uv, Shade shade) {
    const float OVERLAP_GAIN = 1.42; // or the border, where each patch has half a share, would be pale
    const float LEAST_SHARE = 0.02; // that is worth a second lookup

    vec4 dx = dFdx(uv);
    vec4 dy = dFdy(uv);
    float strength = 0.0;
    int other = 0;
    do {
        bool is_own = other == 0;
        float found = strokes(is_own ? uv.xy : uv.zw, is_own ? mat2(dx.xy, dy.xy) : mat2(dx.zw, dy.zw), shade);
        float share = is_own ? 1.0 - v_hatch_share : v_hatch_share;
        strength = max(strength, found * min(1.0, OVERLAP_GAIN * share));
    } while (++other < (v_hatch_share > LEAST_SHARE ? 2 : 1));
    return strength;
}
#endif

// The tone; the angles over pi of the strokes and of those that cross them, which each run where one coordinate is even;
// and from a half to 1, the groove.
vec4 tone_for_vectors(Shade shade) {
    const float PI = 3.14159265;
    const float TINY = 1e-20; // keeps atan() defined
    return vec4(shade.tone, fract(atan(-dFdx(v_hatch.yx), dFdy(v_hatch.yx) + TINY) / PI), 0.51 + 0.49 * shade.groove);
}

void main() {
    Surface s = material_drawn_surface();
#if s_hatch_modelled && defined(NORMAL_MAP)
    const float MAP_SHARE = 0.3; // a weave would chop the strokes into specks
    s.normal = normalize(mix(material_here.plain_normal, s.normal, MAP_SHARE));
#endif
    float shade = shade_of(s);
#ifdef HAIR
    colour = ink_on_paper(s, growth_ink(s, shade));
#else
    const vec2 GROOVES = vec2(0.35, 1.1); // of the relief accent
    Shade here = Shade(shade, s_hatch_inverted ? 0.0 : ease(GROOVES.x, GROOVES.y, relief_accent(s)));
    float ink = across_patches(v_hatch * TILES_PER_RADIUS, here);
#ifndef ENGRAVED
    ink = ink_of(ink, here);
#endif
    colour = ink_on_paper(s, max(ink, growth_ink(s, 0.0)));
#ifdef AS_TONE
    colour = tone_for_vectors(here);
#endif
#endif
}
