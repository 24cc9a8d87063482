#version 330 core
// The intensity snapped to the nearest of four levels. The second pass outlines where it changes (Benda 2016).
#include "lib/cel.glsl"

layout(location = 0) out vec4 shaded;
layout(location = 1) out float intensity;

const vec3 BAND_STARTS = vec3(0.165, 0.495, 0.83); // the diffuse term at which each lighter band begins
const vec3 BAND_RISES = vec3(0.33, 0.33, 0.34); // and how much lighter it is than the one before

void main() {
    Surface s = material_drawn_surface();
    float diffuse = max(material_light(dot(s.normal, u_light_view)), 0.0);
    float band = BAND_RISES.x * past(BAND_STARTS.x, diffuse)
        + BAND_RISES.y * past(BAND_STARTS.y, diffuse)
        + BAND_RISES.z * past(BAND_STARTS.z, diffuse);
    shaded = paint(s, inked(banded(s, band, 1.0, 1.0), coat_outline(s)));
    intensity = dot(step(BAND_STARTS, vec3(diffuse)), BAND_RISES);
}
