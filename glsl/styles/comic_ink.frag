#version 330 core
// The rim light, and the ink unless comic_line.frag draws all of that.
#include "lib/comic_ink.glsl"
#include "lib/comic_tones.glsl"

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
    const float LEAST_TURN = 0.005;
    const float FULL_TURN = 0.03;
    const float TURNED_START = 0.75; // of the normal, towards the eye
    const float TURNED_FULL = 0.45;
    const float LEAST_DROP_RADII = 0.25;

    vec3 normal = fetch(u_facing, at).xyz * 2.0 - 1.0;
    vec2 away = rim_direction();
    // It swells with the form, and is gone before the lit side begins.
    float swell = ease(0.0, SWELL_FULL, dot(normal.xy, away));
    // Only a surface that turns away has one. On a flat face it would be an even strip, like a misprint.
    vec3 further_in = fetch(u_facing, at - away * s_comic_rim_light * u_px_per_point).xyz * 2.0 - 1.0;
    swell *= ease(LEAST_TURN, FULL_TURN, dot((normal - further_in).xy, away)) * ease(TURNED_START, TURNED_FULL, normal.z);
    float drop = fetch(u_depth, at + away * swell * s_comic_rim_light * u_px_per_point).r - fetch(u_depth, at).r;
    return float(drop > LEAST_DROP_RADII);
}

// Light that is thrown back: the surface's own colour again, and a little warmer. Both are premultiplied.
vec3 rim_colour(vec4 shaded) {
    const vec3 GAIN = vec3(1.2, 1.24, 1.15);
    const vec3 WARMTH = vec3(0.05, 0.04, 0.02);
    return min(shaded.rgb * GAIN + WARMTH * shaded.a, shaded.a);
}

void main() {
    vec2 at = gl_FragCoord.xy;
    colour = fetch(u_shaded, at);
#if defined(AS_LINES)
    colour = vec4(0.0);
#elif defined(AS_TONE)
    colour = mix(colour, as_tone(TONE_RIM), rim_light(at));
#elif !defined(AS_COLOURS)
    colour.rgb = mix(colour.rgb, rim_colour(colour), rim_light(at));
#endif

#if !defined(MESH_OUTLINE) && !defined(NO_LINES)
    Edge edge = silhouette(s_comic_detector, at, s_comic_outline_width, s_comic_depth_limit);
    float inner = best_inner_line(at, s_comic_inner_lines * s_comic_outline_width, edge);
    // A line thinner than a px fades instead.
    float outer = edge.strength * min(s_comic_outline_width * u_px_per_point, 1.0);
    colour = mix(colour, ink(edge.owner_px), max(inner, outer));
#endif
}
