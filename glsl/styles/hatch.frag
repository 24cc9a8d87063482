#version 330 core
// Blends the two tones of a tonal art map that are nearest to the light (Praun and others 2001).
#include "lib/pen.glsl"
#include "lib/shadow.glsl"
#include "lib/colour.glsl"

uniform sampler2D u_tones; // the ink of the four darker tones, darkest in red
uniform float u_lightest_ink;
uniform bool u_is_even;

out vec4 colour;

const float TILES_PER_RADIUS = 1.9;

// 0 where the paper stays bare, and 1 for the darkest tone.
float shade_of(Surface s) {
    float t = dot(s.normal, u_light_view);
#if s_hatch_modelled
    float shade = 0.88 * clamp((0.86 - t) / 1.15, 0.0, 1.0) - 0.2 * ease(-0.35, -0.9, t);
    shade = mix(max(shade, 0.66), shade, unshadowed(s)) + 0.14 * pow(1.0 - abs(dot(s.normal, s.to_eye)), 2.0);
    float own = u_is_even ? 0.0 : max(0.0, 1.0 - 1.2 * grey_of(s.base));
    return s_hatch_darkness * (shade + own * own * (0.4 + own) * (1.0 - 0.4 * shade));
#else
    return s_hatch_darkness * (1.0 - max(t, 0.0) * unshadowed(s));
#endif
}

// How many px a texel of the usual map should cover, whatever the picture's size.
float texel_px() {
    return max(s_hatch_scale * u_px_per_point, 0.8);
}

// `slopes` holds the change of uv with x and with y. By the steeper axis alone, strokes would turn coarse wherever
// the surface turns away.
float level_of(mat2 slopes) {
    vec2 rates = 256.0 * sqrt(slopes[0] * slopes[0] + slopes[1] * slopes[1]) + 1e-6;
    vec2 levels = log2(rates * texel_px());
    float steeper = max(levels.x, levels.y);
    return s_hatch_anisotropy == ANISOTROPY_OFF ? steeper : max(mix(steeper, min(levels.x, levels.y), 0.65), levels.y - 1.3);
}

// Once the largest level would be magnified, the coordinates are doubled instead, so that zooming in brings new
// strokes. Most px need one lookup; the loop lets a software renderer skip the second.
vec4 tones_at(vec2 uv, mat2 slopes) {
    float level = level_of(slopes);
    float doublings = max(0.0, -floor(level + 0.45));
    float fade = ease(-0.3, -0.45, level + doublings);
    vec4 tones = vec4(0.0);
    float more = 0.0;
    do {
        float times = exp2(doublings + more);
#if s_hatch_anisotropy == ANISOTROPY_DRIVER
        mat2 biased = slopes * (times * texel_px() * 256.0 / float(textureSize(u_tones, 0).x));
        vec4 found = textureGrad(u_tones, uv * times, biased[0], biased[1]);
#else
        // Lingering on whole levels keeps most strokes at their full strength.
        float here = max(level + doublings + more, 0.0);
        vec4 found = textureLod(u_tones, uv * times, mix(here, floor(here) + ease(0.35, 0.85, fract(here)), s_hatch_crisp));
#endif
        tones += found * (more > 0.0 ? fade : 1.0 - fade);
    } while (++more < (fade > 0.0 ? 2.0 : 1.0));
    return tones;
}

// How strongly this px is inked by one patch, from 0 on paper to 1 on a stroke's spine.
float strokes(vec2 uv, mat2 slopes, float shade) {
    vec4 tones = tones_at(uv, slopes);
    float x = 4.0 * (1.0 - clamp(shade, 0.0, 1.0));
#ifdef SWELLING
    // All the level strokes are there from the start, and crossing ones come late.
    return max(tones.z * ease(0.0, 0.14, shade), max(tones.w * ease(0.0, 0.05, shade), tones.x * ease(0.55, 1.0, shade) * 0.85));
#else
    return dot(tones, max(1.0 - abs(x - vec4(0.0, 1.0, 2.0, 3.0)), 0.0)) + max(x - 3.0, 0.0) * u_lightest_ink;
#endif
}

#if defined(LANES) && !s_hatch_map
// How far to move `own` so that its lanes, `period` apart, meet the nearest of the other patch halfway.
vec2 shift_to_meet(vec2 own, vec2 other, float period) {
    vec2 lag = (other - own) / period;
    return v_hatch_share * (lag - round(lag)) * period;
}

float across_patches(vec4 uv, float shade) {
    vec4 dx = dFdx(uv);
    vec4 dy = dFdy(uv);
    mat2 slopes = mat2(dx.xy, dy.xy);
    // A direction has no sign, so the other patch may be upside down.
    vec2 other = uv.zw * sign(dx.y * dx.w + dy.y * dy.w);
    float level = level_of(slopes);
    float period = exp2(floor(level)) / 32.0; // of the lightest tone's lanes
    vec2 shift = mix(shift_to_meet(uv.xy, other, period), shift_to_meet(uv.xy, other, 2.0 * period), ease(0.35, 0.85, fract(level)));
    return strokes(uv.xy + shift, slopes, shade);
}
#else
// Marks that lie in no lanes thin out on one side of a border as those of the other side come in.
float across_patches(vec4 uv, float shade) {
    vec4 dx = dFdx(uv);
    vec4 dy = dFdy(uv);
    float strength = 0.0;
    int other = 0;
    do {
        float own = strokes(other == 0 ? uv.xy : uv.zw, other == 0 ? mat2(dx.xy, dy.xy) : mat2(dx.zw, dy.zw), shade);
        strength = max(strength, own * min(1.0, 1.42 * (other == 0 ? 1.0 - v_hatch_share : v_hatch_share)));
    } while (++other < (v_hatch_share > 0.02 ? 2 : 1));
    return strength;
}
#endif

void main() {
    Surface s = surface();
    float shade = shade_of(s);
#ifdef HAIR
    colour = ink_on_paper(s, growth_ink(s, shade));
#else
#ifdef SWELLING
    float threshold = mix(0.95, 0.2, pow(clamp(shade, 0.0, 1.0), 0.75));
#else
    float threshold = mix(0.56, 0.38, clamp(shade, 0.0, 1.0));
#endif
    float strength = across_patches(v_hatch * TILES_PER_RADIUS, shade);
    // The ink falls from 1 to 0 over about one and a half texels, which gives the width of one px.
    float soft = min(0.33 / texel_px(), 0.9 * threshold);
    float ink = mix(strength, clamp((strength - threshold) / (2.0 * soft) + 0.5, 0.0, 1.0), s_hatch_crisp);
    // What is black on the model is filled in.
    ink = max(ink, s_hatch_modelled && !u_is_even ? ease(0.2, 0.1, grey_of(s.base)) : 0.0);
    colour = ink_on_paper(s, max(ink, growth_ink(s, 0.0)));
#endif
}
