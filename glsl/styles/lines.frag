#version 330 core
// Plain paper, which hides the lines behind it.
#include "lib/pen.glsl"

out vec4 colour;

void main() {
    Surface s = surface();
    float ink = growth_ink(s, 0.3 - 0.3 * dot(s.normal, u_light_view));
#if !defined(HAIR) && !defined(SPIKES)
    // A dark eye would look blind as an outline.
    ink = float(s_lines_tidy && u_material_number == 0.0 && max(s.base.r, max(s.base.g, s.base.b)) < 0.45);
#endif
    colour = ink_on_paper(s, ink);
}
