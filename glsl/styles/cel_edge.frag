#version 330 core
// The intensity snapped to the nearest of four levels. The second pass outlines where it changes (Benda 2016).
#include "lib/cel.glsl"

layout(location = 0) out vec4 shaded;
layout(location = 1) out float intensity;

void main() {
    Surface s = surface();
    float d = lambert(s.normal, u_light_view);
    float band = 0.33 * past(0.165, d) + 0.33 * past(0.495, d) + 0.34 * past(0.83, d);
    shaded = paint(s, inked(banded(s, band, 1.0, 1.0), coat_outline(s)));
    intensity = dot(step(vec3(0.165, 0.495, 0.83), vec3(d)), vec3(0.33, 0.33, 0.34));
}
