#version 330 core
// The depth and the direction of the valley at each sample, as src/lines/valleys.rs reads them.
#include "lib/frame.glsl"

uniform sampler2D u_hessian;

out vec4 valley;

// The mean of the two curvatures, and half their difference.
vec2 curvatures(vec3 hessian) {
    return vec2(0.5 * (hessian.x + hessian.z), length(vec2(0.5 * (hessian.x - hessian.z), hessian.y)));
}

// The unit step in which the tone curves up least.
vec2 least_direction(vec3 hessian) {
    const float TINY = 1e-9; // keeps normalize() away from 0
    float half_difference = 0.5 * (hessian.x - hessian.z);
    float larger = curvatures(hessian).y + abs(half_difference) + TINY;
    return normalize(half_difference > 0.0 ? vec2(-hessian.y, larger) : vec2(larger, -hessian.y));
}

vec3 pair(vec2 arm) {
    return fetch_between(u_hessian, gl_FragCoord.xy + arm).xyz + fetch_between(u_hessian, gl_FragCoord.xy - arm).xyz;
}

// Near 1 at a crest between two flatter slopes, such as a worn edge. Under 0 along a limb, or beside a groove.
float crest_share(vec3 hessian) {
    const float REACH = 6.0;
    const float SIDE_WEIGHT = 1.5;
    vec2 arm = REACH * least_direction(hessian);
    vec4 left = fetch(u_hessian, gl_FragCoord.xy + arm);
    vec4 right = fetch(u_hessian, gl_FragCoord.xy - arm);
    float beside = max(length(left.xyz), length(right.xyz));
    return ease(0.8, 1.0, min(left.a, right.a)) - SIDE_WEIGHT * beside / (length(hessian) + 1e-9);
}

void main() {
    const float GAIN = 4.0; // makes the curvature about the depth of a fine valley
    const float PIT_SHARE = 0.5; // how much a curvature along the valley counts against it
    const float LEAST_UNREST = 1.0 / 255.0; // marks the model
    const float CREST_WEIGHT = 0.8;

    vec4 here = fetch(u_hessian, gl_FragCoord.xy);
#ifdef PAINT
    float weight = 1.0;
#else
    // A sharp crest is traced as a valley is.
    float weight = here.x + here.z > 0.0 ? 1.0 : -CREST_WEIGHT * max(crest_share(here.xyz), 1e-3);
#endif
    vec2 along = least_direction(weight * here.xyz);
    vec3 hessian = weight * (0.28 * here.xyz + 0.23 * pair(2.0 * along) + 0.13 * pair(4.0 * along));
    vec2 bend = GAIN * curvatures(hessian);
    float depth = bend.x + bend.y - PIT_SHARE * abs(bend.x - bend.y);
    float unrest = here.a > 0.5 ? sqrt(max(bend.x + bend.y, 0.0)) * float(weight > 0.0) + LEAST_UNREST : 0.0;
    valley = vec4(sqrt(max(depth, 0.0)), unrest, 0.5 * least_direction(hessian) + 0.5);
}
