// Edge detectors on the first channel of a texture, usually depth.
#include "lib/frame.glsl"

struct Block {
    vec3 above;
    vec3 level;
    vec3 below;
};

Block read_block(sampler2D image, vec2 at, float spacing_px) {
    ivec2 last = ivec2(u_size_px) - 1;
    ivec2 middle = clamp(ivec2(at), ivec2(0), last);
    ivec2 low = max(middle - int(spacing_px), 0);
    ivec2 high = min(middle + int(spacing_px), last);
#define TAP(x, y) texelFetch(image, ivec2(x, y), 0).r
#define ROW(y) vec3(TAP(low.x, y), TAP(middle.x, y), TAP(high.x, y))
    return Block(ROW(high.y), ROW(middle.y), ROW(low.y));
}

// Sobel and Feldman 1968: the length of the gradient. A step gives 4 times its height.
float sobel(Block b) {
    const float MIDDLE_WEIGHT = 2.0;
    vec3 columns = b.above + MIDDLE_WEIGHT * b.level + b.below;
    return length(vec2(columns.z - columns.x, dot(b.above - b.below, vec3(1.0, MIDDLE_WEIGHT, 1.0))));
}

// The mean difference of the four pairs of opposite neighbours. A step gives 3/4 of its height.
float opposite(Block b) {
    return (dot(abs(b.above - b.below.zyx), vec3(1.0)) + abs(b.level.x - b.level.z)) / 4.0;
}

// The largest minus the smallest. A step gives its height.
float range(Block b) {
    vec3 high = max(b.above, max(b.level, b.below));
    vec3 low = min(b.above, min(b.level, b.below));
    return max(high.x, max(high.y, high.z)) - min(low.x, min(low.y, low.z));
}

// How far the two middle rises of five taps in a row stand out from the rises on either side of them. A step gives its
// height. A slope gives nothing, and nor does a crease between two slopes.
float step_among(float first, vec3 middle, float last) {
    vec4 rises = vec4(middle, last) - vec4(first, middle);
    vec2 expected = clamp(rises.yz, min(rises.xy, rises.zw), max(rises.xy, rises.zw));
    vec2 excess = abs(rises.yz - expected);
    return max(excess.x, excess.y);
}

// Ours: the height of any step that crosses a block. Every straight edge crosses one of its diagonals.
float step_across(Block b, sampler2D image, vec2 at, float spacing_px) {
    ivec2 last = ivec2(u_size_px) - 1;
    ivec2 middle = clamp(ivec2(at), ivec2(0), last);
    ivec2 low = max(middle - 2 * int(spacing_px), 0);
    ivec2 high = min(middle + 2 * int(spacing_px), last);
    float rising = step_among(TAP(low.x, low.y), vec3(b.below.x, b.level.y, b.above.z), TAP(high.x, high.y));
    float falling = step_among(TAP(low.x, high.y), vec3(b.above.x, b.level.y, b.below.z), TAP(high.x, low.y));
    return max(rising, falling);
}

struct Edge {
    float strength;
    float core; // the same for a line half as wide
    float relief; // the largest difference across that
    vec2 owner_px; // a place on the nearer surface
};

// How far one of two opposite taps stands in front of the middle, beyond what the other's slope explains.
// So a flat face gives nothing at any angle, and a line falls only outside the nearer shape.
void try_pair(sampler2D image, vec2 at, float middle, vec2 offset, float limit, inout Edge edge) {
    const float SLOPE_ALLOWANCE = 2.5; // 1 would excuse a flat slope; more excuses a curved one too
    float a = middle - fetch(image, at + offset).r;
    float b = middle - fetch(image, at - offset).r;
    float strength = (max(a, b) + SLOPE_ALLOWANCE * min(min(a, b), 0.0)) / limit - 1.0;
    if (strength > edge.strength) edge.owner_px = a > b ? at + offset : at - offset;
    edge.strength = max(edge.strength, strength);
    edge.relief = max(edge.relief, abs(a - b));
}

// Ours: a line of even width. The outer ring needs a higher step, so a line narrows before it ends.
Edge ring(sampler2D image, vec2 at, float width_px, float step_limit) {
    const vec2 INNER_AXIS = vec2(0.924, 0.383); // 22.5 degrees, which is between two of the outer ring's taps
    const float DIAGONAL = 0.707; // the cosine of 45 degrees
    const float OUTER_STEP_RATIO = 2.0;
    const float SHARPNESS = 4.0; // the line is solid once a step passes its limit by 1 / SHARPNESS of it

    // From the middle of a px, opposite taps round alike, and a steep slope cancels.
    at = floor(at) + 0.5;
    float middle = fetch(image, at).r;
    float outer = max(width_px, 1.0);
    float inner = max(0.5 * width_px, 1.0);
    Edge edge = Edge(0.0, 0.0, 0.0, at);
    try_pair(image, at, middle, inner * INNER_AXIS, step_limit, edge);
    try_pair(image, at, middle, inner * vec2(-INNER_AXIS.y, INNER_AXIS.x), step_limit, edge);
    Edge core = edge;

    float outer_limit = OUTER_STEP_RATIO * step_limit;
    try_pair(image, at, middle, outer * vec2(1.0, 0.0), outer_limit, edge);
    try_pair(image, at, middle, outer * vec2(DIAGONAL, DIAGONAL), outer_limit, edge);
    try_pair(image, at, middle, outer * vec2(0.0, 1.0), outer_limit, edge);
    try_pair(image, at, middle, outer * vec2(-DIAGONAL, DIAGONAL), outer_limit, edge);
    return Edge(min(SHARPNESS * edge.strength, 1.0), min(SHARPNESS * core.strength, 1.0), core.relief, edge.owner_px);
}

// Taps are `spacing` points apart, and the line is twice as wide. `threshold` is in Sobel's terms for every detector.
Edge find_edge(int detector, sampler2D image, vec2 at, float spacing, float threshold) {
    const float SOBEL_GAIN = 4.0; // what sobel() gives for a step of 1
    const float PAIRS = 4.0; // that opposite() takes the mean of
    const float PAIRS_ACROSS_STEP = 3.0;
    const float LEAST_RESCALING = 0.6;

    float spacing_px = spacing * u_px_per_point;
    if (detector == DETECTOR_RING) return ring(image, at, 2.0 * spacing_px, threshold / SOBEL_GAIN);

    float whole_px = max(1.0, round(spacing_px));
    Block b = read_block(image, at, whole_px);
    float found;
    if (detector == DETECTOR_SOBEL) {
        found = sobel(b);
    } else if (detector == DETECTOR_RANGE) {
        found = SOBEL_GAIN * range(b);
    } else {
        found = opposite(b) * (SOBEL_GAIN * PAIRS) / PAIRS_ACROSS_STEP;
    }
    vec3 columns = b.above + b.level + b.below;
    vec2 downhill = sign(vec2(columns.x - columns.z, dot(b.below - b.above, vec3(1.0))));
    // Taps fall on whole px, so the result is scaled back to the spacing asked for, within reason.
    float strength = float(found * max(spacing_px / whole_px, LEAST_RESCALING) > threshold);
#ifdef SPARES_SLOPES
    const float LEAST_STEP = 0.25; // as a share of the step that is an edge
    if (SPARES_SLOPES && step_across(b, image, at, whole_px) < LEAST_STEP * threshold / SOBEL_GAIN) strength = 0.0;
#endif
    return Edge(strength, strength, range(b), at + downhill * whole_px);
}
