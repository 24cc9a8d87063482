#version 330 core
// The toon style as a user would write it: depth, then shading, then edges merged over the shading.
#pragma passes model model screen
#include "lib/surface.glsl"

uniform int pass;
uniform sampler2D u_depth;  // the distance from the eye in the last model pass, in radii
uniform sampler2D u_shaded; // the colour of the pass before

uniform float threshold = 0.02; // range 0.002..0.2 The depth gradient that counts as an edge.
uniform vec3 ink = vec3(0.0);   // colour The outline's colour.

out vec4 colour;

const float RADII_PER_DEPTH_UNIT = 10.0; // the unit in which `threshold` is given

// The four tones multiply the base colour. Each of the first three holds up to a value of N.L.
const float DEEP_SHADOW_TONE = 0.5;
const float DEEP_SHADOW_END = -0.6;
const float SHADOW_TONE = 0.7;
const float SHADOW_END = 0.1;
const float LIT_TONE = 1.0;
const float LIT_END = 0.97;
const float HIGHLIGHT_TONE = 3.0;

float tone(float n_dot_l) {
    if (n_dot_l <= DEEP_SHADOW_END) return DEEP_SHADOW_TONE;
    if (n_dot_l <= SHADOW_END) return SHADOW_TONE;
    if (n_dot_l <= LIT_END) return LIT_TONE;
    return HIGHLIGHT_TONE;
}

float depth_at(int right, int up) {
    float spacing_px = max(1.0, round(u_px_per_point));
    return fetch(u_depth, gl_FragCoord.xy + spacing_px * vec2(right, up)).r / RADII_PER_DEPTH_UNIT;
}

float sobel() {
    const float MIDDLE_WEIGHT = 2.0;
    vec2 gradient = vec2(0.0);
    for (int i = -1; i <= 1; i++) {
        float weight = i == 0 ? MIDDLE_WEIGHT : 1.0;
        gradient += weight * vec2(depth_at(1, i) - depth_at(-1, i), depth_at(i, 1) - depth_at(i, -1));
    }
    return length(gradient);
}

void main() {
    if (pass == 0) {
        // Drawing the model at all is what fills u_depth.
        colour = vec4(1.0);
    } else if (pass == 1) {
        Surface s = surface();
        colour = paint(s, s.base * tone(dot(s.normal, u_light_view)));
    } else {
        colour = sobel() > threshold ? vec4(ink, 1.0) : fetch(u_shaded, gl_FragCoord.xy);
    }
}
