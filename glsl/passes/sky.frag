#version 330 core
// An evening sky with clouds, over hills and still water.
#include "lib/ease.glsl"
#include "lib/noise.glsl"

in vec3 v_direction;
out vec4 colour;

const vec3 SUN = vec3(-0.72, 0.3, -0.62);

vec3 above_horizon(vec3 d) {
    float to_sun = max(dot(d, normalize(SUN)), 0.0);
    vec3 sky = mix(vec3(1.0, 0.85, 0.68), vec3(0.55, 0.72, 0.9), ease(-0.02, 0.26, d.y));
    sky = mix(sky, vec3(0.14, 0.3, 0.64), ease(0.12, 0.95, d.y));
    sky += vec3(1.0, 0.75, 0.4) * (0.3 * pow(to_sun, 10.0) + 2.0 * pow(to_sun, 500.0));

    vec2 overhead = d.xz / (d.y + 0.14) * 0.8;
    float cloud = clouds(overhead).x;
    float lit = clamp(0.65 + 1.2 * (cloud - clouds(overhead + 0.08 * SUN.xz).x), 0.0, 1.0);
    sky = mix(sky, mix(vec3(0.66, 0.64, 0.76), vec3(1.0, 0.96, 0.9), lit), ease(0.1, 0.8, cloud) * ease(0.0, 0.15, d.y));

    vec4 skyline = clouds(normalize(d.xz + 1e-6) * 1.1);
    sky = mix(sky, vec3(0.52, 0.54, 0.7), ease(0.004, 0.0, d.y - 0.07 - 0.045 * skyline.y));
    return mix(sky, vec3(0.24, 0.31, 0.44), ease(0.004, 0.0, d.y - 0.022 - 0.03 * skyline.z));
}

void main() {
    vec3 d = normalize(v_direction);
    float down = max(-d.y, 0.0);
    vec2 ripple = clouds(d.xz / (down + 0.03) * 2.5).zw * 0.05 * sqrt(down);
    vec3 seen = above_horizon(normalize(vec3(d.x, abs(d.y + ripple.x), d.z + ripple.y)));
    // Water mirrors less as one looks further down into it.
    colour = vec4(d.y > 0.0 ? seen : mix(vec3(0.03, 0.12, 0.2), seen, 0.12 + 0.75 * pow(1.0 - down, 3.0)), 1.0);
}
