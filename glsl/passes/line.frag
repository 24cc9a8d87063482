#version 330 core
#include "lib/frame.glsl"

uniform sampler2D u_depth_buffer;
uniform vec3 u_ink;
uniform bool u_dashes_hidden;
#ifdef GLASS
uniform sampler2D u_glass; // all its layers, premultiplied
uniform sampler2D u_glass_depth; // of the nearest
#endif

flat in vec4 v_ink_px;
flat in vec4 v_spine_px;
flat in vec4 v_depths;
flat in vec2 v_travelled;

out vec4 colour;

// A surface beside the line may rise towards the eye, so the line is seen if it clears either side.
float farthest_depth_around(sampler2D depths, vec2 spine_px, vec2 segment) {
    const float LOOK_ASIDE_POINTS = 0.7;
    const float LEAST_LOOK_ASIDE_PX = 1.2;
    const float TINY = 1e-6; // keeps normalize() away from 0

    float aside_px = max(LEAST_LOOK_ASIDE_PX, LOOK_ASIDE_POINTS * u_px_per_point);
    vec2 aside = normalize(vec2(-segment.y, segment.x) + TINY) * aside_px;
    float beside = max(fetch(depths, spine_px + aside).r, fetch(depths, spine_px - aside).r);
    return max(fetch(depths, spine_px).r, beside);
}

// Half the width of a hidden line, which is thin and dashed if it is drawn at all.
float hidden_half_width_px(float travelled_points) {
    const float DASH_PERIOD_POINTS = 9.0;
    const float DASH_LENGTH_POINTS = 5.0;
    const float DASH_HALF_WIDTH = 0.2; // as a share of a seen line's whole width

    float is_dash = step(mod(travelled_points, DASH_PERIOD_POINTS), DASH_LENGTH_POINTS);
    return u_dashes_hidden ? DASH_HALF_WIDTH * s_lines_width * u_px_per_point * is_dash : 0.0;
}

void main() {
    const float LEAST_SQUARED_LENGTH = 1e-8;

    vec2 segment = v_ink_px.zw - v_ink_px.xy;
    float squared_length = max(dot(segment, segment), LEAST_SQUARED_LENGTH);
    float along = clamp(dot(gl_FragCoord.xy - v_ink_px.xy, segment) / squared_length, 0.0, 1.0);
    float off_px = distance(gl_FragCoord.xy, v_ink_px.xy + along * segment);
    float half_px = mix(v_depths.z, v_depths.w, along);

    vec2 spine_px = mix(v_spine_px.xy, v_spine_px.zw, along);
    float depth = mix(v_depths.x, v_depths.y, along);
    bool is_hidden = depth > farthest_depth_around(u_depth_buffer, spine_px, segment);
    if (is_hidden) half_px = hidden_half_width_px(mix(v_travelled.x, v_travelled.y, along));
    // A line thinner than a px fades instead.
    colour = vec4(u_ink, 1.0) * clamp(max(half_px, 0.5) + 0.5 - off_px, 0.0, 1.0) * min(2.0 * half_px, 1.0);
#ifdef GLASS
    const float THROUGH_CLEAR_GLASS = 0.7; // an inker lightens what is behind even the clearest
    bool is_behind_glass = !is_hidden && depth > farthest_depth_around(u_glass_depth, spine_px, segment);
    if (is_behind_glass) colour *= THROUGH_CLEAR_GLASS * (1.0 - fetch(u_glass, spine_px).a);
#endif
}
