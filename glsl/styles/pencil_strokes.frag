#version 330 core
// Strokes and outlines on paper. "Graphite" runs from 0 for bare paper to 1 for the full colour of the lead.
// `seen` is what pencil.frag wrote: shade, the model's own darkness, strands, and cover.
// `strokes` is what pencil_sheet.frag wrote: the graphite of three layers of hatching, and of dense shading.
#include "lib/frame.glsl"
#include "lib/paper.glsl"
#include "lib/pencil.glsl"

uniform sampler2D u_shaded;
uniform sampler2D u_lines;

out vec4 colour;

// The published strokes are on the model already. A user's shader may leave shade too, which is filled densely.
float published(vec4 seen, vec4 strokes) {
    return max(seen.b, seen.r * strokes.a);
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

// Each stroke takes its tone from a little way along itself, so strokes end raggedly and overshoot.
float darkness_along(int layer, float slip) {
    const float OVERSHOOT = 1.3; // as a multiple of the outlines' wander
    vec2 offset_px = heading(layer) * slip * OVERSHOOT * s_pencil_wander * u_px_per_point;
    return darkness(fetch(u_shaded, gl_FragCoord.xy + offset_px));
}

// How much of each layer of hatching is wanted. Each begins at a deeper tone.
vec3 layers_wanted(vec4 seen, vec3 slips) {
    const float MOST_BORROWED_TONE = 0.3; // so that a stroke lightens as it overshoots
    const vec3 LAYERS_START = vec3(0.04, 0.38, 0.62);
    const vec3 LAYERS_FULL = vec3(0.6, 0.9, 1.1);

    vec3 tones = vec3(darkness_along(0, slips.x), darkness_along(1, slips.y), darkness_along(2, slips.z));
    return smoothstep(LAYERS_START, LAYERS_FULL, min(tones, darkness(seen) + MOST_BORROWED_TONE));
}

// The graphite of each layer. Its hardest strokes come first.
vec3 hatching(vec3 strokes, vec3 wanted) {
    const float FIRST_THRESHOLD = 0.6; // how hard a stroke must be to show, when the layer is barely wanted
    const float LAST_THRESHOLD = 0.13;
    const float STROKE_FADE_IN = 0.2;
    const float LAYER_FADE_IN = 0.2;
    const float SOFTEST_STROKE = 0.4;
    const float STROKE_CONTRAST = 0.7;
    const float LEAST_PRESSURE = 0.5;
    const float PRESSURE_ADDED = 0.22;
    const vec3 LAYER_STRENGTHS = vec3(1.0, 0.85, 0.8);

    vec3 threshold = mix(vec3(FIRST_THRESHOLD), vec3(LAST_THRESHOLD), wanted);
    vec3 shown = smoothstep(0.0, STROKE_FADE_IN, strokes - threshold);
    vec3 drawn = shown * (SOFTEST_STROKE + STROKE_CONTRAST * strokes) * smoothstep(0.0, LAYER_FADE_IN, wanted);
    return drawn * (LEAST_PRESSURE + PRESSURE_ADDED * wanted) * LAYER_STRENGTHS;
}

// Three directions of hatching, dense shading where the model is dark, and strands, one over another.
float layered(vec4 seen, vec4 strokes, vec3 slips) {
    const float DENSE_START = 0.52; // the model's own darkness
    const float DENSE_FULL = 0.95;

    vec3 bare = 1.0 - hatching(strokes.xyz, layers_wanted(seen, slips));
    float dense = strokes.a * ease(DENSE_START, DENSE_FULL, seen.g);
    return 1.0 - bare.x * bare.y * bare.z * (1.0 - dense) * (1.0 - seen.b);
}

// One firm line near the truth, and two lighter ones that search for it.
float outlines(vec4 wander) {
    const float FIRM_WANDER = 0.25; // as a share of the searching lines'
    const float FIRM_LIGHTENING = 0.2;
    const float FIRM_VARIATION = 0.12;
    const float SECOND_PRESSURE = 0.55;
    const float THIRD_PRESSURE = 0.36;
    const float PRESSURE_VARIATION = 0.3;
    const float THIRD_OPPOSITION = 0.6; // how far the third line moves against the second

    float reach_px = s_pencil_wander * u_px_per_point;
    float searching = min(s_pencil_wander, 1.0);

    float firm = fetch(u_lines, gl_FragCoord.xy + FIRM_WANDER * reach_px * wander.wz).r;
    firm *= 1.0 - searching * (FIRM_LIGHTENING - FIRM_VARIATION * wander.x);
    float second = fetch(u_lines, gl_FragCoord.xy + reach_px * wander.xy).g;
    second *= clamp(SECOND_PRESSURE + PRESSURE_VARIATION * wander.z, 0.0, 1.0);
    float third = fetch(u_lines, gl_FragCoord.xy - reach_px * (THIRD_OPPOSITION * wander.xy + wander.zw)).g;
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

void main() {
    const float LEAD_SHEEN = 0.06; // even a black lead keeps this much

    vec4 seen = here(u_shaded);
    vec4 strokes = here(u_sheet_first);
    vec4 slips = signed_here(u_sheet_second);
    vec4 wander = signed_here(u_sheet_third);
    float tooth = s_pencil_grain * slips.w;

    float graphite = s_pencil_layered ? layered(seen, strokes, slips.xyz) : published(seen, strokes);
    graphite = mix(graphite, max(graphite, strokes.a), outlines(wander));
    graphite = caught_on_tooth(graphite, tooth);
    graphite = pressed(graphite, smudge_of(seen, wander.w, tooth));
    colour = on_paper(mix(vec3(1.0), max(s_pencil_lead, LEAD_SHEEN), graphite), seen.a);
}
