#version 330 core
// Plain paper, which hides the lines behind it.
#include "lib/pen.glsl"

out vec4 colour;

const float TERMINATOR_SHADE = 0.3; // of hair and spikes, where the light grazes them
const float BRIGHTEST_FILLED_DETAIL = 0.45;

void main() {
    Surface s = material_drawn_surface();
    float ink = growth_ink(s, TERMINATOR_SHADE - TERMINATOR_SHADE * dot(s.normal, u_light_view));
#if !defined(HAIR) && !defined(SPIKES)
    // A dark eye would look blind as an outline.
    bool is_detail = u_material_number == 0.0;
    bool is_dark = max(s.base.r, max(s.base.g, s.base.b)) < BRIGHTEST_FILLED_DETAIL;
    ink = float(s_lines_tidy && is_detail && is_dark);
#endif
    colour = ink_on_paper(s, ink);
}
