#version 330 core
// Gooch and others 1998: shape is shown by a shift from cool to warm, which leaves black to the lines.
#include "lib/pen.glsl"
#include "lib/reflection.glsl"

uniform bool u_is_colourless;

out vec4 colour;

void main() {
    Surface s = surface();
    vec3 own = u_is_colourless ? vec3(0.85) : s.base;
    vec3 cool = mix(s_gooch_cool, 0.5 * own, s_gooch_own_colour);
    vec3 warm = mix(s_gooch_warm, 1.35 * own, s_gooch_own_colour);
    vec3 shaded = mix(cool, warm, 0.5 + 0.5 * dot(s.normal, u_light_view)) + 0.3 * phong(s.normal, u_light_view, s.to_eye, 40.0);
    colour = paint(s, mix(shaded, s_lines_colour, 0.8 * growth_ink(s, 0.0)));
}
