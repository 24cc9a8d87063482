#version 330 core
// The rim light and the ink.
#include "lib/outlines.glsl"
#include "lib/colour.glsl"

out vec4 colour;

// Lit from behind, opposite the main light: a sliver where the surface ends on that side.
float rim_light(vec2 at) {
    vec4 facing = fetch(u_facing, at);
    vec3 normal = facing.xyz * 2.0 - 1.0;
    vec2 away = normalize(vec2(-u_light_view.x, 0.25 * abs(u_light_view.x) - 0.3 * u_light_view.y + 1e-3));
    // It swells with the form, and is gone before the lit side begins.
    float swell = ease(0.0, 0.7, dot(normal.xy, away));
    float drop = fetch(u_depth, at + away * swell * s_comic_rim_light * u_px_per_point).r - fetch(u_depth, at).r;
    return float(drop > 0.25);
}

vec4 ink(vec2 owner_px) {
    vec4 owner = fetch(u_shaded, owner_px);
    return vec4(s_comic_outline_colour == INK_SHADE ? darker_shade(owner.rgb / max(owner.a, 0.01)) : vec3(0.0), 1.0);
}

void main() {
    vec2 at = gl_FragCoord.xy;
    colour = fetch(u_shaded, at);
    colour.rgb = mix(colour.rgb, colour.a - (colour.a - colour.rgb) * vec3(0.3, 0.36, 0.42) * (2.0 - grey_of(colour.rgb)), rim_light(at));
    Edge edge = silhouette(s_comic_detector, at, s_comic_outline_width, s_comic_depth_limit);
    float inner = inner_line(at, s_comic_inner_lines * s_comic_outline_width, edge);
    colour = mix(colour, ink(edge.owner_px), max(inner, edge.strength * min(s_comic_outline_width * u_px_per_point, 1.0)));
}
