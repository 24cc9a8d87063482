#version 330 core
// A line of the mesh. Its ink takes the colour of the nearer side where there is a step, and else of what is under it.
#include "lib/line.glsl"
#include "lib/comic_ink.glsl"

out vec4 colour;

void main() {
    const float TINY = 1e-6; // keeps normalize() and the division away from 0
    const float BEYOND_PX = 0.75;

    vec2 segment = v_ends_px.zw - v_ends_px.xy + TINY;
    vec2 spine = v_ends_px.xy + segment * clamp(dot(gl_FragCoord.xy - v_ends_px.xy, segment) / dot(segment, segment), 0.0, 1.0);
    vec2 aside = normalize(vec2(-segment.y, segment.x)) * (0.5 * v_depths.z + BEYOND_PX);
    vec3 depths = vec3(fetch(u_depth, spine + aside).r, fetch(u_depth, spine - aside).r, fetch(u_depth, gl_FragCoord.xy).r);
    bool is_behind = depths.z - min(depths.x, depths.y) > s_comic_depth_limit;
    colour = ink(is_behind ? spine + (depths.x < depths.y ? aside : -aside) : gl_FragCoord.xy) * line_cover();
}
