#version 330 core
// Toon, stages one and two (Udovicic 2016): four tones into one texture, and depth into another.
#include "lib/surface.glsl"

layout(location = 0) out vec4 shaded;
layout(location = 1) out float depth;

float tone(float t) {
    return t <= -0.6 ? 0.5 : t <= 0.1 ? 0.7 : t <= 0.97 ? 1.0 : 3.0;
}

void main() {
    Surface s = surface();
    float t = dot(s.normal, u_light_view);
#ifdef HAIR
    // A bleached patch in a coat would read as a hole.
    t = min(t, 0.97);
#endif
    shaded = paint(s, s.base * tone(t) * (1.0 - coat_outline(s)));
    depth = distance_to_eye(v_position_view) / 10.0;
}
