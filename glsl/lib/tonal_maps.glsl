// Blends the two tones of a tonal art map that are nearest to the light (Praun and others 2001).
#include "lib/hatching.glsl"

uniform sampler2D u_tones; // the ink of the four darker tones, darkest in red
uniform float u_lightest_ink;

const float TILES_PER_RADIUS = 1.9;
const float USUAL_MAP_TEXELS = 256.0; // along a side

// How many px a texel of the usual map should cover, whatever the picture's size.
float texel_px() {
    const float SMALLEST_TEXEL_PX = 0.8;
    const float FINENESS = s_hatch_modelled ? 0.66 : 1.0; // strokes are finer than the lines of the model
    return max(FINENESS * s_hatch_scale * u_px_per_point, SMALLEST_TEXEL_PX);
}

// How fast u and v change, for each px. `slopes` holds the change of uv with x and with y.
vec2 rates_of(mat2 slopes) {
    const float LEAST_RATE = 1e-8; // keeps the logarithm finite
    return sqrt(slopes[0] * slopes[0] + slopes[1] * slopes[1]) + LEAST_RATE;
}

// The mip level. By the steeper axis alone, strokes would turn coarse wherever the surface turns away.
float level_of(mat2 slopes) {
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

// How strongly this px is inked by one patch, from 0 on paper to 1 on a stroke's spine.
float strokes(vec2 uv, mat2 slopes, Shade at) {
    float shade = at.tone;
#ifdef WAVERING
    uv += slopes * waver_px();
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

float hatching_ink(Surface s, Shade shade) {
    return ink_of(across_patches(v_hatch * TILES_PER_RADIUS, shade), shade);
}

// The strokes run where x is even, and those that cross them where y is.
vec2 hatching_lanes(Surface s) {
    return v_hatch.yx;
}
