#version 330 core
#include "lib/frame.glsl"

uniform sampler2D u_depth_buffer;
uniform vec3 u_ink;
uniform bool u_dashes_hidden;

flat in vec4 v_ink_px;
flat in vec4 v_spine_px;
flat in vec4 v_depths;
flat in vec2 v_travelled;

out vec4 colour;

void main() {
    vec2 segment = v_ink_px.zw - v_ink_px.xy;
    float t = clamp(dot(gl_FragCoord.xy - v_ink_px.xy, segment) / max(dot(segment, segment), 1e-8), 0.0, 1.0);
    float off_px = distance(gl_FragCoord.xy, v_ink_px.xy + t * segment);
    float half_px = mix(v_depths.z, v_depths.w, t);

    // A surface beside the line may rise towards the eye, so the line is seen if it clears either side.
    vec2 spine = mix(v_spine_px.xy, v_spine_px.zw, t);
    vec2 aside = normalize(vec2(-segment.y, segment.x) + 1e-6) * max(1.2, 0.7 * u_px_per_point);
    float behind = max(fetch(u_depth_buffer, spine).r, max(fetch(u_depth_buffer, spine + aside).r, fetch(u_depth_buffer, spine - aside).r));
    if (mix(v_depths.x, v_depths.y, t) > behind) {
        float is_dash = step(mod(mix(v_travelled.x, v_travelled.y, t), 9.0), 5.0);
        half_px = u_dashes_hidden ? 0.2 * s_lines_width * u_px_per_point * is_dash : 0.0;
    }
    // A line thinner than a px fades instead.
    colour = vec4(u_ink, 1.0) * clamp(max(half_px, 0.5) + 0.5 - off_px, 0.0, 1.0) * min(2.0 * half_px, 1.0);
}
