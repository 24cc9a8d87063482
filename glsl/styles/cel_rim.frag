#version 330 core
// Bands, and ink where the surface has turned too far from the eye (Benda 2016).
#include "lib/cel.glsl"

layout(location = 0) out vec4 colour;
layout(location = 1) out float depth; // for the outline that `cel.rim_even` adds

float rim(Surface s) {
#ifdef HAIR
    return coat_outline(s);
#else
    float facing = abs(dot(s.normal, s.to_eye));
    // Near the outline of a curved surface, the square of N.V grows in step with the distance from it.
    float squared = facing * facing;
    float to_outline = squared / max(length(vec2(dFdx(squared), dFdy(squared))), 1e-7) / u_px_per_point;
    return float(facing < s_cel_rim_limit && (!s_cel_rim_even || to_outline < 1.5 * s_cel_outline_width));
#endif
}

void main() {
    Surface s = surface();
    float d = lambert(s.normal, u_light_view);
    float band = 0.25 * (past(0.25, d) + past(0.5, d) + past(0.75, d));
    colour = paint(s, inked(banded(s, band, 0.75, 0.5), s_cel_outline == OUTLINE_OWN ? rim(s) : 0.0));
    depth = distance_to_eye(v_position_view);
}
