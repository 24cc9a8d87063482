#version 330 core
// Strokes and outlines on paper. "Graphite" runs from 0 for bare paper to 1 for the full colour of the lead.
// `seen` is what pencil.frag wrote: shade, the model's own darkness, strands, and cover.
// `strokes` is what pencil_sheet.frag wrote: the graphite of four directions of hatching. `dense` is dense shading.
#include "lib/frame.glsl"
#include "lib/paper.glsl"
#include "lib/pencil.glsl"
#include "lib/study.glsl"
#include "lib/colour.glsl"

uniform sampler2D u_shaded;
uniform sampler2D u_facing;
uniform sampler2D u_lines;
uniform sampler2D u_tint;

out vec4 colour;

// The published strokes are on the model already. A user's shader may leave shade too, which is filled densely.
float published(vec4 seen, float dense) {
    return max(seen.b, seen.r * dense);
}

// The tone to draw: the shade, and the model's own darkness, which counts for less in shade.
float darkness(vec4 seen) {
    const float PALE_WEIGHT = 0.35;
    const float WEIGHT_ADDED_IF_DARK = 0.75;
    const float GAIN_IN_LIGHT = 1.15;
    const float LOSS_IN_SHADE = 0.6;

    float shade = seen.r;
    float own = seen.g;
    return shade + own * (PALE_WEIGHT + WEIGHT_ADDED_IF_DARK * own) * (GAIN_IN_LIGHT - LOSS_IN_SHADE * shade);
}

// The hand's direction as it lies in the surface, so that strokes turn with the plane. It is the cosine and sine of
// twice its angle from the first heading, since a stroke has no sign.
vec2 stroke_direction(vec4 facing) {
    const float LEAN = 0.42; // of the hand's direction towards the eye; it tells a left face from a right one

    vec3 normal = facing.xyz * 2.0 - 1.0;
    vec2 along = heading(0);
    vec3 hand = vec3(along, LEAN);
    vec2 laid = (hand - normal * dot(hand, normal)).xy;
    laid = vec2(dot(laid, along), dot(laid, vec2(-along.y, along.x)));
    return vec2(laid.x * laid.x - laid.y * laid.y, 2.0 * laid.x * laid.y) / max(dot(laid, laid), 1e-6);
}

// How much of one direction is wanted. The nearest to the surface's own comes first, and the rest cross it in deeper
// tones. A stroke takes its tone from a little way along itself, so strokes end raggedly and overshoot.
float layer_wanted(int layer, vec2 doubled, float slip, float tone_here, float extra) {
    const float OVERSHOOT = 1.2; // as a multiple of the outlines' wander
    const float MOST_BORROWED_TONE = 0.25; // so that a stroke lightens as it overshoots
    const float FIRST_START = 0.05;
    const float LATER_START = 0.42;
    const float LAST_START = 0.78;
    const float SPAN = 0.55;
    const float NEAREST_FULL = 0.88; // cosines of twice the angle between the two directions
    const float NEAREST_END = 0.4;
    const float RAGGEDNESS = 0.12;

    vec2 at = gl_FragCoord.xy + heading(layer) * slip * OVERSHOOT * s_pencil_wander * u_px_per_point;
    vec4 seen = fetch(u_shaded, at);
    float tone = min(darkness(seen), tone_here + MOST_BORROWED_TONE) + extra * seen.a;
    float nearness = dot(stroke_direction(fetch(u_facing, at)), doubled) + RAGGEDNESS * slip;
    float later = mix(LAST_START, LATER_START, ease(-0.5, 0.0, nearness));
    float start = mix(later, FIRST_START, ease(NEAREST_END, NEAREST_FULL, nearness));
    return ease(start, start + SPAN, tone);
}

// The graphite of each layer. Its hardest strokes come first.
vec4 hatching(vec4 strokes, vec4 wanted) {
    const float FIRST_THRESHOLD = 0.55; // how hard a stroke must be to show, when the layer is barely wanted
    const float LAST_THRESHOLD = 0.1;
    const float STROKE_FADE_IN = 0.22;
    const float LAYER_FADE_IN = 0.15;
    const float SOFTEST_STROKE = 0.45;
    const float STROKE_CONTRAST = 0.6;
    const float LEAST_PRESSURE = 0.42;
    const float PRESSURE_ADDED = 0.3;

    vec4 threshold = mix(vec4(FIRST_THRESHOLD), vec4(LAST_THRESHOLD), wanted);
    vec4 shown = smoothstep(0.0, STROKE_FADE_IN, strokes - threshold);
    vec4 drawn = shown * (SOFTEST_STROKE + STROKE_CONTRAST * strokes) * smoothstep(0.0, LAYER_FADE_IN, wanted);
    return drawn * (LEAST_PRESSURE + PRESSURE_ADDED * wanted);
}

// The share of the paper that hatching covers. `extra` deepens the tone all over the model.
float layered(vec4 seen, vec4 strokes, float dense, vec4 slips, float extra) {
    const float DENSE_START = 0.52; // the model's own darkness
    const float DENSE_FULL = 0.95;
    const float FINE_SHARE = 0.75; // of a small part's tone, which short, close strokes give
    const float FINE_GRAPHITE = 0.85;

    Study study = study_at(gl_FragCoord.xy);
    float smallness = FINE_SHARE * max(study.thinness, study.crowding);
    slips *= 1.0 - smallness;
    float tone = darkness(seen);
    vec4 wanted = vec4(
        layer_wanted(0, vec2(1.0, 0.0), slips.x, tone, extra),
        layer_wanted(1, vec2(0.0, 1.0), slips.y, tone, extra),
        layer_wanted(2, vec2(-1.0, 0.0), slips.z, tone, extra),
        layer_wanted(3, vec2(0.0, -1.0), slips.w, tone, extra));
    vec4 bare = 1.0 - hatching(strokes, wanted);
    float hatched = mix(1.0 - bare.x * bare.y * bare.z * bare.w, FINE_GRAPHITE * dense * (tone + extra * seen.a), smallness);
    return 1.0 - (1.0 - hatched) * (1.0 - dense * ease(DENSE_START, DENSE_FULL, seen.g));
}

// One firm line near the truth, and two lighter ones that search for it.
float outlines(vec4 wander) {
    const float FIRM_WANDER = 0.25; // as a share of the searching lines'
    const float FIRM_LIGHTENING = 0.1;
    const float FIRM_VARIATION = 0.1;
    const float SECOND_PRESSURE = 0.55;
    const float THIRD_PRESSURE = 0.36;
    const float PRESSURE_VARIATION = 0.3;
    const float THIRD_OPPOSITION = 0.6; // how far the third line moves against the second

    float reach_px = s_pencil_wander * u_px_per_point;
    float searching = min(s_pencil_wander, 1.0) * (1.0 - study_at(gl_FragCoord.xy).crowding);

    float firm = fetch_between(u_lines, gl_FragCoord.xy + FIRM_WANDER * reach_px * wander.wz).r;
    firm *= 1.0 - searching * (FIRM_LIGHTENING - FIRM_VARIATION * wander.x);
    float second = fetch_between(u_lines, gl_FragCoord.xy + reach_px * wander.xy).g;
    second *= clamp(SECOND_PRESSURE + PRESSURE_VARIATION * wander.z, 0.0, 1.0);
    float third = fetch_between(u_lines, gl_FragCoord.xy - reach_px * (THIRD_OPPOSITION * wander.xy + wander.zw)).g;
    third *= clamp(THIRD_PRESSURE + PRESSURE_VARIATION * wander.y, 0.0, 1.0);
    return 1.0 - (1.0 - min(firm, 1.0)) * (1.0 - searching * second) * (1.0 - searching * third);
}

// Light pressure marks only the paper's hills. Hard pressure reaches the valleys too.
float caught_on_tooth(float graphite, float tooth) {
    const float LIGHT_PRESSURE_GRAIN = 0.95;
    const float GRAIN_LOST_TO_PRESSURE = 0.75;
    return graphite * max(0.0, 1.0 + tooth * (LIGHT_PRESSURE_GRAIN - GRAIN_LOST_TO_PRESSURE * graphite));
}

// Graphite rubbed into the shadows.
float smudge_of(vec4 seen, float blotch, float tooth) {
    const float SMUDGE_STRENGTH = 0.55;
    const float BLOTCHINESS = 0.3;
    const float SMUDGE_GRAIN = 0.35;

    float unevenness = 1.0 + BLOTCHINESS * blotch + SMUDGE_GRAIN * tooth;
    return s_pencil_smudge * SMUDGE_STRENGTH * min(darkness(seen), 1.0) * unevenness;
}

// All the graphite, after the pressure has scaled the ratio of covered paper to bare.
float pressed(float graphite, float smudge) {
    const float ALWAYS_BARE = 0.03;
    const float COVERABLE = 0.97;

    float bare = ALWAYS_BARE + COVERABLE * clamp((1.0 - graphite) * (1.0 - smudge), 0.0, 1.0);
    return (1.0 - bare) * s_pencil_pressure / (bare + (1.0 - bare) * s_pencil_pressure);
}

#if s_pencil_coloured
// The model's own colour is laid on first. A cool pencil then shades it, and a dark one draws the lines.
vec3 coloured(vec4 seen, vec4 strokes, float dense, vec4 slips, float tooth, float line) {
    const float COLOUR_TONE = 0.62; // of the first layers
    const float RUBBED_COLOUR = 0.3;
    const float DEEPENING = 1.35; // a pencil's colour is deeper than its mark
    const vec3 SHADE_PENCIL = vec3(0.42, 0.38, 0.6);
    const float SHADE_PRESSURE = 0.95;

    vec4 own = fetch(u_tint, gl_FragCoord.xy);
    vec3 base = max(mix(vec3(1.0), own.rgb, own.a), 0.05);
    float laid = 1.0 - (1.0 - layered(seen, strokes, dense, slips, COLOUR_TONE)) * (1.0 - RUBBED_COLOUR * dense);
    vec3 tint = mix(vec3(1.0), pow(base, vec3(DEEPENING)), pressed(caught_on_tooth(laid, tooth), 0.0));
    float shading = 1.0 - (1.0 - layered(seen, strokes, dense, slips, 0.0)) * (1.0 - seen.b);
    tint *= mix(vec3(1.0), SHADE_PENCIL, SHADE_PRESSURE * pressed(caught_on_tooth(shading, tooth), 0.0));
    return mix(tint, mix(darker_shade(base), s_pencil_lead, 0.5), pressed(caught_on_tooth(line, tooth), 0.0));
}
#endif

// The tint of all the pencil at this px, if the outlines there are so strong.
vec3 sketch(float line) {
    const float LEAD_SHEEN = 0.06; // even a black lead keeps this much
    const float LEAST_LINE_GRAPHITE = 0.85; // the contour is restated firmly, over the shading

    vec4 seen = here(u_shaded);
    vec4 strokes = here(u_sheet_first);
    vec4 slips = signed_here(u_sheet_second);
    float dense = here(u_sheet_fourth).r;
    float tooth = s_pencil_grain * signed_here(u_sheet_fourth).g;

#if s_pencil_coloured
    return coloured(seen, strokes, dense, slips, tooth, line * dense);
#else
#if s_pencil_layered
    float graphite = 1.0 - (1.0 - layered(seen, strokes, dense, slips, 0.0)) * (1.0 - seen.b);
    graphite = 1.0 - (1.0 - graphite) * (1.0 - line * mix(dense, 1.0, LEAST_LINE_GRAPHITE));
#else
    float graphite = published(seen, dense);
    graphite = mix(graphite, max(graphite, dense), line);
#endif
    graphite = pressed(caught_on_tooth(graphite, tooth), smudge_of(seen, signed_here(u_sheet_third).w, tooth));
    return mix(vec3(1.0), max(s_pencil_lead, LEAD_SHEEN), graphite);
#endif
}

void main() {
    float line = outlines(signed_here(u_sheet_third));
#if defined(NO_MARKS)
    colour = on_paper(vec3(1.0), here(u_shaded).a);
#elif defined(AS_MARKS)
    colour = on_paper(sketch(0.0), 0.0);
#elif defined(AS_LINES)
    colour = on_paper(min(sketch(line) / sketch(0.0), 1.0), 0.0);
#else
    colour = on_paper(sketch(line), here(u_shaded).a);
#endif
}
