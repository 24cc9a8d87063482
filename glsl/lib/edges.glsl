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
    vec3 columns = b.above + 2.0 * b.level + b.below;
    return length(vec2(columns.z - columns.x, dot(b.above - b.below, vec3(1.0, 2.0, 1.0))));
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

struct Edge {
    float strength;
    float core; // the same for a line half as wide
    float relief; // the largest difference across that
    vec2 owner_px; // a place on the nearer surface
};

// How far one of two opposite taps stands in front of the middle, beyond what the other's slope explains.
// So a flat face gives nothing at any angle, and a line falls only outside the nearer shape.
void try_pair(sampler2D image, vec2 at, float middle, vec2 offset, float limit, inout Edge edge) {
    float a = middle - fetch(image, at + offset).r;
    float b = middle - fetch(image, at - offset).r;
    float strength = (max(a, b) + 2.5 * min(min(a, b), 0.0)) / limit - 1.0;
    if (strength > edge.strength) edge.owner_px = a > b ? at + offset : at - offset;
    edge.strength = max(edge.strength, strength);
    edge.relief = max(edge.relief, abs(a - b));
}

// Ours: a line of even width. The outer ring needs a higher step, so a line narrows before it ends.
Edge ring(sampler2D image, vec2 at, float width_px, float step_limit) {
    // From the middle of a px, opposite taps round alike, and a steep slope cancels.
    at = floor(at) + 0.5;
    float middle = fetch(image, at).r;
    float outer = max(width_px, 1.0);
    float inner = max(0.5 * width_px, 1.0);
    Edge edge = Edge(0.0, 0.0, 0.0, at);
    try_pair(image, at, middle, inner * vec2(0.924, 0.383), step_limit, edge);
    try_pair(image, at, middle, inner * vec2(-0.383, 0.924), step_limit, edge);
    Edge core = edge;
    try_pair(image, at, middle, outer * vec2(1.0, 0.0), 2.0 * step_limit, edge);
    try_pair(image, at, middle, outer * vec2(0.707, 0.707), 2.0 * step_limit, edge);
    try_pair(image, at, middle, outer * vec2(0.0, 1.0), 2.0 * step_limit, edge);
    try_pair(image, at, middle, outer * vec2(-0.707, 0.707), 2.0 * step_limit, edge);
    return Edge(min(4.0 * edge.strength, 1.0), min(4.0 * core.strength, 1.0), core.relief, edge.owner_px);
}

// Taps are `spacing` points apart, and the line is twice as wide. `threshold` is in Sobel's terms for every detector.
Edge find_edge(int detector, sampler2D image, vec2 at, float spacing, float threshold) {
    float spacing_px = spacing * u_px_per_point;
    if (detector == DETECTOR_RING) return ring(image, at, 2.0 * spacing_px, threshold / 4.0);

    float whole_px = max(1.0, round(spacing_px));
    Block b = read_block(image, at, whole_px);
    float found = detector == DETECTOR_SOBEL ? sobel(b) : detector == DETECTOR_RANGE ? 4.0 * range(b) : opposite(b) * 16.0 / 3.0;
    vec3 lean = b.above + b.level + b.below;
    vec2 downhill = sign(vec2(lean.x - lean.z, dot(b.below - b.above, vec3(1.0))));
    // Taps fall on whole px, so the result is scaled back to the spacing asked for, within reason.
    float strength = float(found * max(spacing_px / whole_px, 0.6) > threshold);
    return Edge(strength, strength, range(b), at + downhill * whole_px);
}
