#version 330 core
// The rim light and the ink.
#include "lib/outlines.glsl"
#include "lib/colour.glsl"

out vec4 colour;

// The side of the picture that the rim light comes from: opposite the main light, and a little above.
vec2 rim_direction() {
    const float LIFT = 0.25;
    const float VERTICAL_SHARE = 0.3;
    const float TINY = 1e-3; // decides for a light that is straight ahead
    return normalize(vec2(-u_light_view.x, LIFT * abs(u_light_view.x) - VERTICAL_SHARE * u_light_view.y + TINY));
}

// Lit from behind: a sliver where the surface ends on that side.
float rim_light(vec2 at) {
    const float SWELL_FULL = 0.7; // how far the normal must face the rim light for the whole width
    const float LEAST_DROP_RADII = 0.25;

    vec3 normal = fetch(u_facing, at).xyz * 2.0 - 1.0;
    vec2 away = rim_direction();
    // It swells with the form, and is gone before the lit side begins.
    float swell = ease(0.0, SWELL_FULL, dot(normal.xy, away));
    float drop = fetch(u_depth, at + away * swell * s_comic_rim_light * u_px_per_point).r - fetch(u_depth, at).r;
    return float(drop > LEAST_DROP_RADII);
}

// A premultiplied colour, most of the way to a warm white.
vec3 rim_colour(vec4 shaded) {
    const vec3 DARKNESS_KEPT = vec3(0.3, 0.36, 0.42); // by a light colour; black keeps twice as much
    return shaded.a - (shaded.a - shaded.rgb) * DARKNESS_KEPT * (2.0 - grey_of(shaded.rgb));
}

vec4 ink(vec2 owner_px) {
    const float LEAST_ALPHA = 0.01;
    vec4 owner = fetch(u_shaded, owner_px);
    vec3 shade = darker_shade(owner.rgb / max(owner.a, LEAST_ALPHA));
    return vec4(s_comic_outline_colour == INK_SHADE ? shade : vec3(0.0), 1.0);
}

void main() {
    vec2 at = gl_FragCoord.xy;
    colour = fetch(u_shaded, at);
    colour.rgb = mix(colour.rgb, rim_colour(colour), rim_light(at));

    Edge edge = silhouette(s_comic_detector, at, s_comic_outline_width, s_comic_depth_limit);
    float inner = best_inner_line(at, s_comic_inner_lines * s_comic_outline_width, edge);
    // A line thinner than a px fades instead.
    float outer = edge.strength * min(s_comic_outline_width * u_px_per_point, 1.0);
    colour = mix(colour, ink(edge.owner_px), max(inner, outer));
}
