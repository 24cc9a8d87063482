#version 330 core
// An evening sky with clouds, over hills and still water.
#include "lib/ease.glsl"
#include "lib/noise.glsl"

in vec3 v_direction;
out vec4 colour;

// Directions are unit vectors with y up, so a "height" is the sine of the angle above the horizon.
const vec3 SUN = vec3(-0.72, 0.3, -0.62);

vec3 clear_sky(float height) {
    const vec3 HORIZON_COLOUR = vec3(1.0, 0.85, 0.68);
    const vec3 LOW_SKY_COLOUR = vec3(0.55, 0.72, 0.9);
    const float LOW_SKY_START = -0.02;
    const float LOW_SKY_FULL = 0.26;
    const vec3 ZENITH_COLOUR = vec3(0.14, 0.3, 0.64);
    const float ZENITH_START = 0.12;
    const float ZENITH_FULL = 0.95;

    vec3 low_sky = mix(HORIZON_COLOUR, LOW_SKY_COLOUR, ease(LOW_SKY_START, LOW_SKY_FULL, height));
    return mix(low_sky, ZENITH_COLOUR, ease(ZENITH_START, ZENITH_FULL, height));
}

vec3 sunlight(vec3 direction) {
    const vec3 SUN_COLOUR = vec3(1.0, 0.75, 0.4);
    const float GLOW_STRENGTH = 0.3;
    const float GLOW_EXPONENT = 10.0;
    const float DISC_STRENGTH = 2.0;
    const float DISC_EXPONENT = 500.0;

    float to_sun = max(dot(direction, normalize(SUN)), 0.0);
    return SUN_COLOUR * (GLOW_STRENGTH * pow(to_sun, GLOW_EXPONENT) + DISC_STRENGTH * pow(to_sun, DISC_EXPONENT));
}

vec3 with_clouds(vec3 sky, vec3 direction) {
    const float CLOUD_FREQUENCY = 0.8;
    const float LAYER_CURVATURE = 0.14; // a flat layer would shrink to nothing at the horizon
    const float SUNWARD_STEP = 0.08;
    const float MEAN_LIGHT = 0.65;
    const float LIGHT_CONTRAST = 1.2;
    const vec3 SHADED_CLOUD = vec3(0.66, 0.64, 0.76);
    const vec3 LIT_CLOUD = vec3(1.0, 0.96, 0.9);
    const float COVER_START = 0.1;
    const float COVER_FULL = 0.8;
    const float HAZE_HEIGHT = 0.15; // clouds fade out below this

    vec2 overhead = direction.xz / (direction.y + LAYER_CURVATURE) * CLOUD_FREQUENCY;
    float density = clouds(overhead).x;
    // A cloud is lit where it thins towards the sun.
    float sunward_density = clouds(overhead + SUNWARD_STEP * SUN.xz).x;
    float lit = clamp(MEAN_LIGHT + LIGHT_CONTRAST * (density - sunward_density), 0.0, 1.0);
    float cover = ease(COVER_START, COVER_FULL, density) * ease(0.0, HAZE_HEIGHT, direction.y);
    return mix(sky, mix(SHADED_CLOUD, LIT_CLOUD, lit), cover);
}

vec3 with_hills(vec3 sky, vec3 direction) {
    const float HILL_FREQUENCY = 1.1;
    const float RIDGE_SOFTNESS = 0.004;
    const vec3 FAR_HILL_COLOUR = vec3(0.52, 0.54, 0.7);
    const float FAR_HILL_HEIGHT = 0.07;
    const float FAR_HILL_RELIEF = 0.045;
    const vec3 NEAR_HILL_COLOUR = vec3(0.24, 0.31, 0.44);
    const float NEAR_HILL_HEIGHT = 0.022;
    const float NEAR_HILL_RELIEF = 0.03;
    const float TINY = 1e-6; // keeps normalize() away from 0

    vec4 skyline = clouds(normalize(direction.xz + TINY) * HILL_FREQUENCY);
    float above_far = direction.y - FAR_HILL_HEIGHT - FAR_HILL_RELIEF * skyline.y;
    float above_near = direction.y - NEAR_HILL_HEIGHT - NEAR_HILL_RELIEF * skyline.z;
    sky = mix(sky, FAR_HILL_COLOUR, ease(RIDGE_SOFTNESS, 0.0, above_far));
    return mix(sky, NEAR_HILL_COLOUR, ease(RIDGE_SOFTNESS, 0.0, above_near));
}

vec3 above_horizon(vec3 direction) {
    vec3 sky = clear_sky(direction.y) + sunlight(direction);
    return with_hills(with_clouds(sky, direction), direction);
}

// A direction into the water, mirrored by its ripples. One into the sky stays as it is.
vec3 mirrored_up(vec3 direction, float down) {
    const float RIPPLE_FREQUENCY = 2.5;
    const float RIPPLE_STRENGTH = 0.05;
    const float WATER_CURVATURE = 0.03; // flat water's ripples would shrink to nothing at the horizon

    vec2 on_water = direction.xz / (down + WATER_CURVATURE) * RIPPLE_FREQUENCY;
    vec2 ripple = clouds(on_water).zw * RIPPLE_STRENGTH * sqrt(down);
    return normalize(vec3(direction.x, abs(direction.y + ripple.x), direction.z + ripple.y));
}

// Water mirrors less as one looks further down into it.
vec3 water(vec3 reflection, float down) {
    const vec3 DEEP_WATER = vec3(0.03, 0.12, 0.2);
    const float LEAST_REFLECTANCE = 0.12;
    const float GRAZING_REFLECTANCE = 0.75;
    const float FRESNEL_EXPONENT = 3.0;
    return mix(DEEP_WATER, reflection, LEAST_REFLECTANCE + GRAZING_REFLECTANCE * pow(max(1.0 - down, 0.0), FRESNEL_EXPONENT));
}

void main() {
    vec3 direction = normalize(v_direction);
    float down = max(-direction.y, 0.0);
    vec3 seen = above_horizon(mirrored_up(direction, down));
    colour = vec4(direction.y > 0.0 ? seen : water(seen, down), 1.0);
}
