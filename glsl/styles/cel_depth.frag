#version 330 core
// Four bands. The second pass outlines steps in the distance from the eye (Benda 2016).
#include "lib/cel.glsl"

layout(location = 0) out vec4 shaded;
layout(location = 1) out float depth;

void main() {
    Surface s = surface();
    float d = lambert(s.normal, u_light_view);
    float band = 0.35 * past(0.15, d) + 0.35 * past(0.5, d) + 0.3 * past(0.85, d);
    shaded = paint(s, inked(banded(s, band, 1.0, 1.0), coat_outline(s)));
    depth = distance_to_eye(v_position_view);
}
