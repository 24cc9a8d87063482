#version 330 core
// Ambient occlusion (after McGuire and others 2011), the gap behind an overlap, and thinness, in red, blue and alpha.
// Each px of a 4x4 block looks in other directions, and study.frag takes their mean.
#include "lib/frame.glsl"

uniform sampler2D u_depth;
uniform sampler2D u_facing;

out vec4 found;

vec3 position_at(vec2 px) {
    float depth = fetch(u_depth, px).r;
    vec2 across = ((floor(px) + 0.5) / u_size_px * 2.0 - 1.0) * u_half_size;
    return vec3(across * (s_camera_ortho ? 1.0 : depth), -depth);
}

// How far something stands over the plane of this px, from 0 to 1. What is far off does not count.
float cover(vec3 offset, vec3 normal, float radius) {
    const float LEAST_SINE = 0.12; // so that a gentle hollow stays light
    const float FURTHEST = 1.7; // in radii of the search

    float span = length(offset) + 1e-9;
    return max(dot(offset, normal) / span - LEAST_SINE, 0.0) * ease(FURTHEST * radius, radius, span);
}

void main() {
    const int PAIRS = 5;
    const float RADIUS_POINTS = 85.0;
    const float GAIN = 3.7;
    const float GAP_POINTS = 3.5;
    const float THIN_POINTS = 9.0;
    const float OVERLAP_POINTS = 14.0; // the step in depth that is another part
    const float PI = 3.14159265;
    const mat2 GOLDEN_TURN = mat2(-0.737, 0.675, -0.675, -0.737);

    vec2 at = gl_FragCoord.xy;
    vec4 facing = fetch(u_facing, at);
    vec3 normal = facing.xyz * 2.0 - 1.0;
    vec3 middle = position_at(at);
    float point_size = px_size_at(middle) * u_px_per_point;
    ivec2 cell = ivec2(at) & 3;
    float angle = PI * float(4 * cell.x + cell.y) / 16.0;
    float ring = (float(4 * cell.y + ((3 * cell.x + cell.y) & 3)) + 0.5) / 16.0;
    vec2 way = vec2(cos(angle), sin(angle)) * u_px_per_point;

    vec2 gaps = vec2(fetch(u_depth, at + GAP_POINTS * way).r, fetch(u_depth, at - GAP_POINTS * way).r) + middle.z;
    vec2 drops = vec2(fetch(u_depth, at + THIN_POINTS * way).r, fetch(u_depth, at - THIN_POINTS * way).r) + middle.z;
    float overlap = OVERLAP_POINTS * point_size;
    // On a slope, one side is as much further as the other is nearer.
    float gap = step(overlap, -min(gaps.x, gaps.y) - max(max(gaps.x, gaps.y), 0.0));
    float thinness = step(overlap, min(drops.x, drops.y));

    float sum = 0.0;
    int pair = 0;
    do {
        float share = (float(pair) + ring) / float(PAIRS);
        vec2 offset_px = way * (GAP_POINTS + RADIUS_POINTS * share * share);
        sum += cover(position_at(at + offset_px) - middle, normal, RADIUS_POINTS * point_size);
        sum += cover(position_at(at - offset_px) - middle, normal, RADIUS_POINTS * point_size);
        way = GOLDEN_TURN * way;
    } while (++pair < PAIRS);
    // Halved, so that a byte holds the darkest px of a block.
    found = vec4(0.5 * GAIN * sum / float(2 * PAIRS), 0.0, gap, thinness) * facing.a;
}
