#version 330 core
// The shadow on the ground, as pencil.frag would write it: a few level strokes.
#include "lib/ground.glsl"

void main() {
    const float SLOPE = 0.05;
    const vec2 SPACINGS = vec2(3.9, 5.3); // in points, of two passes of the hand
    const float WIDTH = 1.5;
    const vec2 PRESSURE_NOISE = vec2(0.009, 0.21);
    const float PRESSURE = 0.36;
    const float PRESSURE_VARIATION = 0.17;
    const float SWING_POINTS = 1.6;
    const vec2 SWING_NOISE = vec2(0.003, 0.02);
    const float RUBBED = 0.2;

    vec2 point = picture_point(gl_FragCoord.xy);
    // The hand swings from the wrist.
    point.y += SWING_POINTS * clouds(point * SWING_NOISE).z;
    vec2 pressures = PRESSURE + PRESSURE_VARIATION * clouds(point * PRESSURE_NOISE).xy;
    float first = level_strokes(point, SPACINGS.x, WIDTH);
    float second = level_strokes(point + vec2(0.0, SPACINGS.y * sin(SLOPE * point.x / SPACINGS.y)), SPACINGS.y, WIDTH);
    float shade = ground_shade(point);
    float bare = (1.0 - first * pressures.x) * (1.0 - second * pressures.y * shade) * (1.0 - RUBBED * shade * shade);
    colour = vec4(0.0, 0.0, 1.0 - bare, 0.0);
}
