// For the fragment shaders that draw what passes/line.geom emits.
#include "lib/frame.glsl"

uniform sampler2D u_depth_buffer;

flat in vec4 v_ends_px;
flat in vec4 v_headings;
flat in vec4 v_depths;

// A surface beside the line may rise towards the eye, so the line is seen if it clears either side.
float farthest_depth_around(vec2 spine_px, vec2 segment) {
    const float LOOK_ASIDE_POINTS = 0.7;
    const float LEAST_LOOK_ASIDE_PX = 1.2;
    const float TINY = 1e-6; // keeps normalize() away from 0

    float aside_px = max(LEAST_LOOK_ASIDE_PX, LOOK_ASIDE_POINTS * u_px_per_point);
    vec2 aside = normalize(vec2(-segment.y, segment.x) + TINY) * aside_px;
    float beside = max(fetch(u_depth_buffer, spine_px + aside).r, fetch(u_depth_buffer, spine_px - aside).r);
    return max(fetch(u_depth_buffer, spine_px).r, beside);
}

// The share of this px that the line covers.
float line_cover() {
    const float LEAST_SQUARED_LENGTH = 1e-8;

    vec2 from_start = gl_FragCoord.xy - v_ends_px.xy;
    vec2 segment = v_ends_px.zw - v_ends_px.xy;
    float along = clamp(dot(from_start, segment) / max(dot(segment, segment), LEAST_SQUARED_LENGTH), 0.0, 1.0);
    float off_px = distance(from_start, along * segment);
    float half_px = mix(v_depths.z, v_depths.w, along);
    // Each px belongs to one segment. If they overlapped, their soft edges would add up.
    if (dot(from_start, v_headings.xy) < 0.0 || dot(gl_FragCoord.xy - v_ends_px.zw, v_headings.zw) > 0.0) half_px = 0.0;
#ifdef MAY_BE_HIDDEN
    float depth = mix(v_depths.x, v_depths.y, along);
    if (depth > farthest_depth_around(v_ends_px.xy + along * segment, segment)) half_px = 0.0;
#endif
    // A line thinner than a px fades instead.
    return clamp(max(half_px, 0.5) + 0.5 - off_px, 0.0, 1.0) * min(2.0 * half_px, 1.0);
}
