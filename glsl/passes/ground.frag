#version 330 core
// A soft shadow on the ground.
#include "lib/ground.glsl"

void main() {
    const vec3 SHADOW = vec3(0.1, 0.1, 0.14);
    const float DEEPEST = 0.42;
    float shade = ground_shade(picture_point(gl_FragCoord.xy));
    colour = vec4(SHADOW, 1.0) * DEEPEST * shade * (0.5 + 0.5 * shade);
}
