#version 330 core
// A rectangle round each segment, with room for the round ends that join it to the next.
layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;

#include "lib/frame.glsl"

uniform float u_slack; // in radii

in vec3 g_pen[];

flat out vec4 v_ends_px;
flat out vec4 v_headings; // at both ends
flat out vec4 v_depths;   // both ends' window depth, moved towards the eye by the slack; their half widths in px

const float EXTRA_SLACK_PX = 2.0;
const float FRINGE_PX = 1.0; // room for the line's soft edge
const float TINY = 1e-5; // keeps normalize() away from 0

void main() {
    vec4 ends[2] = vec4[](u_projection * gl_in[0].gl_Position, u_projection * gl_in[1].gl_Position);
    vec2 inside = vec2(ends[0].z + ends[0].w, ends[1].z + ends[1].w); // of the near plane
    if (inside.x <= 0.0 && inside.y <= 0.0) return;
    vec4 crossing = mix(ends[0], ends[1], inside.x / (inside.x - inside.y));
    if (inside.x < 0.0) ends[0] = crossing;
    if (inside.y < 0.0) ends[1] = crossing;

    vec2 spine[2];
    vec4 depths;
    for (int i = 0; i < 2; i++) {
        spine[i] = (ends[i].xy / ends[i].w * 0.5 + 0.5) * u_size_px;
        // Close up, as inside a vessel, the slack must shrink with the distance.
        float slack = u_slack * min(ends[i].w, 1.0);
        vec4 moved = moved_towards_eye(ends[i], slack + EXTRA_SLACK_PX * px_size_at(gl_in[i].gl_Position.xyz));
        depths[i] = moved.z / moved.w * 0.5 + 0.5;
        depths[i + 2] = 0.5 * g_pen[i].x * u_px_per_point;
    }
    vec2 along = normalize(spine[1] - spine[0] + vec2(TINY, 0.0)) * (max(depths.z, depths.w) + FRINGE_PX);
    for (int corner = 0; corner < 4; corner++) {
        vec2 signs = vec2(corner >> 1, corner & 1) * 2.0 - 1.0;
        vec2 place = spine[corner >> 1] + signs.x * along + signs.y * vec2(-along.y, along.x);
        gl_Position = vec4(place / u_size_px * 2.0 - 1.0, 0.0, 1.0);
        v_ends_px = vec4(spine[0], spine[1]);
        v_headings = vec4(g_pen[0].yz, g_pen[1].yz);
        v_depths = depths;
        EmitVertex();
    }
}
