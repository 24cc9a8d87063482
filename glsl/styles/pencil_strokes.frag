#version 330 core
// Strokes and outlines on paper. "Graphite" runs from 0 for bare paper to 1 for the full colour of the lead.
#include "lib/frame.glsl"
#include "lib/paper.glsl"
#include "lib/pencil.glsl"

uniform sampler2D u_shaded;
uniform sampler2D u_lines;

out vec4 colour;

// Benda 2016: strokes stand in for the diffuse texture, the model's own grey is added, and dense shading takes
// the place of black.
float published(vec4 seen, vec4 strokes) {
    float light = (1.0 - seen.r) * (0.75 * (1.0 - strokes.x) + 0.6 * (1.0 - 0.7 * seen.g)) * (1.0 - seen.b);
    return seen.a * strokes.a * (1.0 - min(light, 1.0));
}

float darkness(vec4 seen) {
    return seen.r + seen.g * (0.35 + 0.75 * seen.g) * (1.15 - 0.6 * seen.r);
}

// Each stroke takes its tone from a little way along itself, so strokes end raggedly and overshoot.
float darkness_along(int layer, float slip) {
    return darkness(fetch(u_shaded, gl_FragCoord.xy + heading(layer) * slip * 1.3 * s_pencil_wander * u_px_per_point));
}

// Three directions of hatching, each beginning at a deeper tone. The hardest strokes of each come first.
float layered(vec4 seen, vec4 strokes, vec3 slips) {
    vec3 tones = min(vec3(darkness_along(0, slips.x), darkness_along(1, slips.y), darkness_along(2, slips.z)), darkness(seen) + 0.3);
    vec3 wanted = smoothstep(vec3(0.04, 0.38, 0.62), vec3(0.6, 0.9, 1.1), tones);
    vec3 least = mix(vec3(0.6), vec3(0.13), wanted);
    vec3 drawn = smoothstep(0.0, 0.2, strokes.xyz - least) * (0.4 + 0.7 * strokes.xyz) * smoothstep(0.0, 0.2, wanted);
    vec3 bare = 1.0 - drawn * (0.5 + 0.22 * wanted) * vec3(1.0, 0.85, 0.8);
    return 1.0 - bare.x * bare.y * bare.z * (1.0 - strokes.a * ease(0.52, 0.95, seen.g)) * (1.0 - seen.b);
}

// One firm line near the truth, and two lighter ones that search for it.
float outlines(vec4 wander) {
    float reach_px = s_pencil_wander * u_px_per_point;
    float searching = min(s_pencil_wander, 1.0);
    float firm = fetch(u_lines, gl_FragCoord.xy + 0.25 * reach_px * wander.wz).r * (1.0 - searching * (0.2 - 0.12 * wander.x));
    float second = fetch(u_lines, gl_FragCoord.xy + reach_px * wander.xy).g * clamp(0.55 + 0.3 * wander.z, 0.0, 1.0);
    float third = fetch(u_lines, gl_FragCoord.xy - reach_px * (0.6 * wander.xy + wander.zw)).g * clamp(0.36 + 0.3 * wander.y, 0.0, 1.0);
    return 1.0 - (1.0 - min(firm, 1.0)) * (1.0 - searching * second) * (1.0 - searching * third);
}

void main() {
    vec4 seen = here(u_shaded);
    vec4 strokes = here(u_sheet_first);
    vec4 slips = signed_here(u_sheet_second);
    vec4 wander = signed_here(u_sheet_third);

    float graphite = s_pencil_layered ? layered(seen, strokes, slips.xyz) : published(seen, strokes);
    graphite = mix(graphite, max(graphite, strokes.a), outlines(wander));
    // Light pressure marks only the paper's hills. Hard pressure reaches the valleys too.
    float tooth = s_pencil_grain * slips.w;
    graphite *= max(0.0, 1.0 + tooth * (0.95 - 0.75 * graphite));
    float smudge = s_pencil_smudge * 0.55 * min(darkness(seen), 1.0) * (1.0 + 0.3 * wander.w + 0.35 * tooth);
    float bare = 0.03 + 0.97 * clamp((1.0 - graphite) * (1.0 - smudge), 0.0, 1.0);
    graphite = (1.0 - bare) * s_pencil_pressure / (bare + (1.0 - bare) * s_pencil_pressure);

    // Even a black lead keeps a sheen.
    colour = on_paper(mix(vec3(1.0), max(s_pencil_lead, 0.06), graphite), seen.a);
}
