#version 330 core
// Four bands of the diffuse term of the vertices, or the colours of a ramp (Udovicic 2016).
#include "lib/cel.glsl"

uniform sampler2D u_ramp;

out vec4 colour;

void main() {
    Surface s = surface();
    float d = vertex_light().x;
#if s_cel_ramp
    colour = paint(s, s.base * texture(u_ramp, vec2(d, 0.5)).rgb);
#else
    colour = paint(s, in_band(s, 0.2 + 0.2 * past(0.2, d) + 0.2 * past(0.5, d) + 0.4 * past(0.8, d), 1.0));
#endif
}
