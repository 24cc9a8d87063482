#version 330 core
// The shadow on the ground, as pencil.frag would write it: a few level strokes.
#include "lib/ground.glsl"

void main() {
    const float SLOPE = 0.05;
    const vec2 SPACINGS = vec2(3.1, 4.3); // in points, of two passes of the hand
    const float WIDTH = 1.5;
    const vec2 PRESSURE_NOISE = vec2(0.012, 0.4);
    const float PRESSURE = 0.42;
    const float PRESSURE_VARIATION = 0.13;
    const float RUBBED = 0.2;

    vec2 point = picture_point(gl_FragCoord.xy);
    vec2 pressures = PRESSURE + PRESSURE_VARIATION * clouds(point * PRESSURE_NOISE).xy;
    float first = level_strokes(point, SPACINGS.x, WIDTH);
    float second = level_strokes(point + vec2(0.0, SPACINGS.y * sin(SLOPE * point.x / SPACINGS.y)), SPACINGS.y, WIDTH);
    float shade = ground_shade(point);
    float bare = (1.0 - first * pressures.x) * (1.0 - second * pressures.y * shade) * (1.0 - RUBBED * shade * shade);
    colour = vec4(0.0, 0.0, 1.0 - bare, 0.0);
}
