#version 330 core
// Four bands. The second pass outlines steps in the distance from the eye (Benda 2016).
#include "lib/cel.glsl"

layout(location = 0) out vec4 shaded;
layout(location = 1) out float depth;

const vec3 BAND_STARTS = vec3(0.15, 0.5, 0.85); // the diffuse term at which each lighter band begins
const vec3 BAND_RISES = vec3(0.35, 0.35, 0.3); // and how much lighter it is than the one before

void main() {
    Surface s = material_drawn_surface();
    float diffuse = max(material_light(dot(s.normal, u_light_view)), 0.0);
    float band = BAND_RISES.x * past(BAND_STARTS.x, diffuse)
        + BAND_RISES.y * past(BAND_STARTS.y, diffuse)
        + BAND_RISES.z * past(BAND_STARTS.z, diffuse);
    shaded = paint(s, inked(banded(s, band, 1.0, 1.0), coat_outline(s)));
    depth = distance_to_eye(v_position_view);
}
