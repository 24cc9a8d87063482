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

float depth_at(int right, int up) {
    float spacing_px = max(1.0, round(u_px_per_point));
    return fetch(u_depth, gl_FragCoord.xy + spacing_px * vec2(right, up)).r / 10.0;
}

float sobel() {
    vec2 gradient = vec2(0.0);
    for (int i = -1; i <= 1; i++) {
        float weight = i == 0 ? 2.0 : 1.0;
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
        float t = dot(s.normal, u_light_view);
        colour = paint(s, s.base * (t <= -0.6 ? 0.5 : t <= 0.1 ? 0.7 : t <= 0.97 ? 1.0 : 3.0));
    } else {
        colour = sobel() > threshold ? vec4(ink, 1.0) : fetch(u_shaded, gl_FragCoord.xy);
    }
}
