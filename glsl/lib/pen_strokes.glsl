// One family of a pen's strokes. They lie end to end in lanes, each with its own length, slant and pressure.
#include "lib/frame.glsl"
#include "lib/random.glsl"

// `place` is along and across the lanes, in any unit, and `rates` is how fast each changes for a px. The lanes are kept
// about `spacing_px` apart by leaving out every second one, so they stay where they are on a surface that turns or nears.
// A stroke begins where `wanted` passes a limit of its own, from 0 to 1, so no two end together. `cover` is the share
// of the paper that they all ink.
float pen_strokes(vec2 place, vec2 rates, float spacing_px, float wanted, float cover) {
    const vec2 THINNING = vec2(0.45, 0.8); // of the way to the next spacing, over which every second lane goes
    const vec2 LENGTHS = vec2(24.0, 60.0); // in lanes, as are the next three
    const float SLANT = 0.2;
    const float STRAY = 0.08;
    const float BOW = 0.1;
    const float PRESSURE_VARIATION = 0.22;
    const vec2 SWELL = vec2(0.7, 1.12); // the width at a stroke's ends and in its middle
    const float FADE_IN = 0.45; // of `wanted`
    const float ROUNDING = 1e-3;
    const uint STROKES_APART = 7919u;

    float level = log2(rates.y * spacing_px) + ROUNDING;
    float period = exp2(floor(level));
    float lane = round(place.y / period);
    float going = ease(THINNING.x, THINNING.y, fract(level));
    float share = mod(lane, 2.0) > 0.5 ? 1.0 - going : 1.0 + going;

    // A lane is the same at every spacing that has it.
    uint name = floatBitsToUint(lane * period + 1.0);
    uint stream = random_stream(name);
    float stride = mix(LENGTHS.x, LENGTHS.y, next_random(stream)) * exp2(round(log2(max(rates.x, rates.y) * spacing_px)));
    float along = place.x / stride + next_random(stream);
    stream = random_stream(name + STROKES_APART * uint(int(floor(along))));
    vec4 hand = vec4(next_random(stream), next_random(stream), next_random(stream), next_random(stream));
    float t = 2.0 * fract(along) - 1.0;
    float belly = 1.0 - t * t;

    float aside = SLANT * (hand.x - 0.5) * t + STRAY * (hand.y - 0.5) + BOW * (belly - 0.6);
    float pressure = (1.0 + PRESSURE_VARIATION * (hand.z - 0.5)) * mix(SWELL.x, SWELL.y, belly);
    pressure *= ease(0.0, FADE_IN, wanted - hand.w * (1.0 - FADE_IN));
    float half_width_px = 0.5 * cover * share * pressure * period / rates.y;
    float away_px = abs(place.y - (lane + aside) * period) / rates.y;
    return clamp(min(away_px + 0.5, half_width_px) - max(away_px - 0.5, -half_width_px), 0.0, 1.0);
}

// As hatch.scale has it, in points and in px.
float hatching_spacing_px() {
    const float SPACING = 2.5;
    const float LEAST_SPACING_PX = 2.7;
    return max(SPACING * s_hatch_scale * u_px_per_point, LEAST_SPACING_PX);
}
