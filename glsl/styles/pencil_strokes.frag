#version 330 core
// Strokes and outlines on paper. "Graphite" runs from 0 for bare paper to 1 for the full colour of the lead.
#include "lib/outlines.glsl"
#include "lib/paper.glsl"
#include "lib/noise.glsl"

uniform sampler2D u_strokes;
uniform sampler2D u_dense;

out vec4 colour;

vec2 heading(float degrees) {
    return vec2(cos(radians(s_pencil_angle + degrees)), sin(radians(s_pencil_angle + degrees)));
}

// Where a texture of level strokes is read, for strokes that run `along`.
vec2 stroke_point(vec2 point, vec2 along) {
    return vec2(dot(point, along), dot(point, vec2(-along.y, along.x))) / (680.0 * s_pencil_stroke_size);
}

// Benda 2016: strokes stand in for the diffuse texture, the model's own grey is added, and dense shading takes
// the place of black.
float published(vec2 point, vec4 seen, float dense) {
    float strokes = texture(u_strokes, stroke_point(point, heading(0.0))).r;
    float light = (1.0 - seen.r) * (0.75 * strokes + 0.6 * (1.0 - 0.7 * seen.g)) * (1.0 - seen.b);
    return seen.a * dense * (1.0 - min(light, 1.0));
}

float darkness(vec4 seen) {
    float own = seen.g * (0.35 + 0.75 * seen.g);
    return seen.r + own * (1.15 - 0.6 * seen.r);
}

// One direction of hatching, which begins at the darkness `from` and is complete at `to`.
float layer(vec2 point, float here, float degrees, float from, float to) {
    vec2 along = heading(degrees);
    vec2 at = stroke_point(point, along) + from;
    // Each stroke takes its tone from a little way along itself, so strokes end raggedly and overshoot.
    float slip = clouds(at * vec2(5.0, 70.0)).x * 1.3 * s_pencil_wander;
    float wanted = ease(from, to, min(darkness(fetch(u_shaded, gl_FragCoord.xy + along * slip * u_px_per_point)), here + 0.3));
    // The hardest strokes come first. Softer ones join them as the tone deepens.
    float stroke = 1.0 - texture(u_strokes, at).r;
    float least = mix(0.6, 0.13, wanted);
    return ease(least, least + 0.2, stroke) * (0.4 + 0.7 * stroke) * ease(0.0, 0.2, wanted) * mix(0.5, 0.72, wanted);
}

float layered(vec2 point, vec4 seen, float dense) {
    float bare = 1.0 - layer(point, darkness(seen), 0.0, 0.04, 0.6);
    bare *= 1.0 - 0.85 * layer(point, darkness(seen), -24.0, 0.38, 0.9);
    bare *= 1.0 - 0.8 * layer(point, darkness(seen), 68.0, 0.62, 1.1);
    bare *= 1.0 - dense * ease(0.52, 0.95, seen.g);
    return 1.0 - bare * (1.0 - seen.b);
}

// One firm line near the truth, and two lighter ones that search for it.
float outlines(vec2 point) {
    vec4 slow = clouds(point / 150.0);
    vec4 other = clouds(point / 110.0 + 2.3);
    float reach_px = s_pencil_wander * u_px_per_point;
    float searching = min(s_pencil_wander, 1.0);
    float width = s_pencil_outline_width * (1.0 + 0.3 * searching * other.w);

    vec2 firm_px = gl_FragCoord.xy + 0.25 * reach_px * other.zx;
    float firm = silhouette(s_pencil_detector, firm_px, width, 0.02).strength;
    firm = max(firm, 0.75 * inner_line(firm_px, 0.8 * width)) * (1.0 - searching * (0.2 - 0.14 * slow.w));
    float second = silhouette(s_pencil_detector, gl_FragCoord.xy + reach_px * slow.xy, 0.65 * width, 0.03).strength;
    float third = silhouette(s_pencil_detector, gl_FragCoord.xy - reach_px * (0.6 * slow.xy + other.xy), 0.55 * width, 0.05).strength;
    float bare = (1.0 - min(firm, 1.0)) * (1.0 - searching * second * clamp(0.5 + 0.3 * other.z, 0.0, 1.0));
    bare *= 1.0 - searching * third * clamp(0.33 + 0.3 * slow.z, 0.0, 1.0);
    return (1.0 - bare) * min(2.0 * s_pencil_outline_width, 1.0);
}

void main() {
    vec2 point = picture_point(gl_FragCoord.xy);
    Paper paper = paper_at(point);
    vec4 seen = fetch(u_shaded, gl_FragCoord.xy);
    float dense = min(1.15 - texture(u_dense, stroke_point(point, heading(0.0))).r, 1.0);

    float graphite = s_pencil_layered ? layered(point, seen, dense) : published(point, seen, dense);
    graphite = mix(graphite, max(graphite, dense), outlines(point));
    // Light pressure marks only the paper's hills. Hard pressure reaches the valleys too.
    float tooth = paper_at(point * 2.3).height;
    graphite *= max(0.0, 1.0 + s_pencil_grain * tooth * (0.95 - 0.75 * graphite));
    float smudge = s_pencil_smudge * 0.55 * min(darkness(seen), 1.0) * (1.0 + 0.3 * clouds(point / 60.0).x + 0.35 * s_pencil_grain * tooth);
    graphite = clamp(1.0 - (1.0 - graphite) * (1.0 - smudge), 0.0, 1.0);
    graphite = 1.0 - pow(1.0 - 0.97 * graphite, s_pencil_pressure);

    // Even a black lead keeps a sheen.
    colour = on_paper(paper, mix(vec3(1.0), max(s_pencil_lead, 0.06), graphite), seen.a);
}
