#version 330 core
// Plain paper, which hides the lines behind it.
#include "lib/pen.glsl"

out vec4 colour;

const float TERMINATOR_SHADE = 0.3; // of hair and spikes, where the light grazes them

void main() {
    Surface s = material_drawn_surface();
    colour = ink_on_paper(s, growth_ink(s, TERMINATOR_SHADE - TERMINATOR_SHADE * dot(s.normal, u_light_view)));
}
