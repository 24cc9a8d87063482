#version 330 core
// Blurs the shadow on the ground: its cover a little, and its depth and a second cover widely.
#include "lib/frame.glsl"

uniform sampler2D u_cast;
uniform float u_reach; // in px

out vec4 blurred;

// The mean of four taps, a quarter turn apart.
vec3 ring(vec2 arm) {
    vec2 at = gl_FragCoord.xy;
    vec2 across = vec2(-arm.y, arm.x);
    return 0.25 * (fetch_between(u_cast, at + arm) + fetch_between(u_cast, at - arm)
        + fetch_between(u_cast, at + across) + fetch_between(u_cast, at - across)).rgb;
}

void main() {
    vec3 near = ring(vec2(0.45, 0.3));
    vec3 middle = ring(u_reach * vec2(0.4, 0.4));
    float depth = 0.24 * near.g + 0.42 * middle.g + 0.34 * ring(u_reach * vec2(1.0, 0.0)).g;
    blurred = vec4(near.r, depth, mix(near.b, 0.5 * (middle.b + ring(u_reach * vec2(0.4, 0.0)).b), 0.85), 0.0);
}
