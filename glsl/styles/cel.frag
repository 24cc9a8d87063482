#version 330 core
// Four bands of the diffuse term of the vertices, or the colours of a ramp (Maricevic 2010).
#include "lib/cel.glsl"

uniform sampler2D u_ramp;

out vec4 colour;

const float DARKEST_BAND = 0.2;
const vec3 BAND_STARTS = vec3(0.2, 0.5, 0.8); // the diffuse term at which each lighter band begins
const vec3 BAND_RISES = vec3(0.2, 0.2, 0.4); // and how much lighter it is than the one before

float band_of(float diffuse) {
    return DARKEST_BAND
        + BAND_RISES.x * past(BAND_STARTS.x, diffuse)
        + BAND_RISES.y * past(BAND_STARTS.y, diffuse)
        + BAND_RISES.z * past(BAND_STARTS.z, diffuse);
}

void main() {
    Surface s = material_drawn_surface();
    float diffuse = max(material_light(vertex_light().x), 0.0);
#if s_cel_ramp
    vec3 ramp = texture(u_ramp, vec2(diffuse, 0.5)).rgb;
    colour = paint(s, s_cel_ramp_tints ? s.base * ramp : ramp);
#else
    colour = paint(s, in_band(s, band_of(diffuse), 1.0));
#endif
}
