#version 330 core
// A triangle's shadow on the ground: its cover, and how deep it is. What is higher casts a fainter one.
#include "lib/surface.glsl"

uniform vec4 u_heights; // gives a place's height as a share of the model's

out vec4 cover;

void main() {
    const float FAINTEST = 0.22;

#if defined(HOLES) || defined(SOLID_PART)
    base_colour(); // for what it leaves out
#endif
    float height = max(dot(u_heights, vec4(v_position_view, 1.0)), 0.0);
    cover = vec4(1.0, mix(1.0, FAINTEST, sqrt(height)), 1.0, 0.0);
}
