#version 330 core
// The shadow on the ground, as a pooled wash with a darker one dropped into it.
#include "lib/ground.glsl"

void main() {
    const vec2 POOL_SIZE_POINTS = vec2(90.0, 26.0);
    const float POOL_START = 0.24;
    const float POOL_JITTER = 0.3;
    const float DRY_EDGE = 0.02;
    const float WET_EDGE = 0.3;
    const vec3 NEUTRAL_POOL = vec3(0.2); // absorbances
    const vec3 COOL_POOL = vec3(0.27, 0.23, 0.1);
    const float DEEPENING = 1.3;
    const float MOTTLING = 0.25;

    vec2 point = picture_point(gl_FragCoord.xy);
    vec4 water = s_watercolor_turbulence * clouds(point / POOL_SIZE_POINTS);
    float shade = ground_shade(point);
    float edge = mix(DRY_EDGE, WET_EDGE, ease(0.0, 0.6, water.y));
    float pool = ease(0.0, edge, shade * (1.0 + POOL_JITTER * water.x) - POOL_START);
    float amount = pool * (0.7 + DEEPENING * shade * shade) * exp(MOTTLING * water.z) * s_watercolor_strength;
    vec3 tint = exp(-amount * mix(NEUTRAL_POOL, COOL_POOL, s_watercolor_cool_shadows));
    colour = vec4(tint, 0.0);
}
