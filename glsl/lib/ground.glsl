// For the passes that draw the shadow on the ground.
#include "lib/frame.glsl"
#include "lib/noise.glsl"

uniform sampler2D u_ground;

out vec4 colour;

vec3 ground_at(vec2 point) {
    return textureLod(u_ground, point * u_px_per_point / u_picture_px + 0.5, 0.0).rgb;
}

// At a place in the picture: above a half within the shadow's outline. Its edges are true, but it has no small holes,
// and no threads where the model is high above the ground.
float ground_cover(vec2 point) {
    const float TRUE_SHARE = 0.2;
    const vec2 THREADS = vec2(0.09, 0.2); // of the depth
    vec3 found = ground_at(point);
    return mix(found.b, found.r, TRUE_SHARE) * ease(THREADS.x, THREADS.y, found.g);
}

// From 0 to 1. It is soft, deepest where the model is lowest, and fades before the picture's edge.
float ground_shade(vec2 point) {
    const float BEYOND_THE_OUTLINE = 0.85;
    const vec2 FADE_POINTS = vec2(2.0, 40.0);

    vec3 found = ground_at(point);
    vec2 room = 0.5 * u_picture_px / u_px_per_point - abs(point);
    return found.g * mix(BEYOND_THE_OUTLINE, 1.0, found.r) * ease(FADE_POINTS.x, FADE_POINTS.y, min(room.x, room.y));
}

// The cover of level strokes, `spacing` points apart. Every other one begins only in deeper shade.
float level_strokes(vec2 point, float spacing, float width) {
    const vec2 ROW_STARTS = vec2(0.16, 0.45);
    const float RAGGEDNESS = 0.07;
    const float TAPER = 0.16; // the shade over which a stroke reaches its full width
    const vec2 ROW_NOISE = vec2(0.004, 0.73);

    float row = round(point.y / spacing);
    vec4 hand = clouds(vec2(point.x, row) * ROW_NOISE);
    float start = (mod(row, 2.0) < 0.5 ? ROW_STARTS.x : ROW_STARTS.y) + RAGGEDNESS * clamp(hand.x, -1.5, 1.5);
    float width_px = width * u_px_per_point * ease(0.0, TAPER, ground_shade(vec2(point.x, row * spacing)) - start);
    float off_px = abs(point.y - row * spacing) * u_px_per_point;
    return clamp(0.5 * max(width_px, 1.0) + 0.5 - off_px, 0.0, 1.0) * min(width_px, 1.0);
}
