#version 330 core
// Gooch and others 1998: shape is shown by a shift from cool to warm, which leaves black to the lines.
#include "lib/pen.glsl"
#include "lib/reflection.glsl"

uniform bool u_is_colourless;

out vec4 colour;

const vec3 COLOURLESS_GREY = vec3(0.85);
const float COOL_BRIGHTNESS = 0.5; // of the model's own colour, on the side away from the light
const float WARM_BRIGHTNESS = 1.35;
const float SPECULAR = 0.3;
const float SHININESS = 40.0;
const float GROWTH_INK_OPACITY = 0.8;

void main() {
    Surface s = material_drawn_surface();
    vec3 own = u_is_colourless ? COLOURLESS_GREY : s.base;
    vec3 cool = mix(s_gooch_cool, COOL_BRIGHTNESS * own, s_gooch_own_colour);
    vec3 warm = mix(s_gooch_warm, WARM_BRIGHTNESS * own, s_gooch_own_colour);
    float warmth = 0.5 + 0.5 * material_light(dot(s.normal, u_light_view));
    vec3 shaded = mix(cool, warm, warmth) + SPECULAR * phong(s.normal, u_light_view, s.to_eye, SHININESS);
    colour = paint(s, mix(shaded, s_lines_colour, GROWTH_INK_OPACITY * growth_ink(s, 0.0)));
}
