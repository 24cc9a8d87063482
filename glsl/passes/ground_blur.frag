#version 330 core
// Blurs the shadow on the ground: its cover a little, and its depth widely.
#include "lib/frame.glsl"

uniform sampler2D u_cast;
uniform float u_reach; // in px

out vec4 blurred;

// The mean of four taps, a quarter turn apart.
vec2 ring(vec2 arm) {
    vec2 at = gl_FragCoord.xy;
    vec2 across = vec2(-arm.y, arm.x);
    return 0.25 * (fetch_between(u_cast, at + arm) + fetch_between(u_cast, at - arm)
        + fetch_between(u_cast, at + across) + fetch_between(u_cast, at - across)).rg;
}

void main() {
    vec2 near = ring(vec2(0.45, 0.3));
    float wide = 0.24 * near.g + 0.42 * ring(u_reach * vec2(0.4, 0.4)).g + 0.34 * ring(u_reach * vec2(1.0, 0.0)).g;
    blurred = vec4(near.r, wide, 0.0, 0.0);
}
