#version 330 core
// The shadow on the ground, as one flat shape.
#include "lib/ground.glsl"
#include "lib/step.glsl"

void main() {
    const float FLAT_START = 0.46;
    const float FLAT_OPACITY = 0.62;
    float shape = crisp_step(FLAT_START, ground_cover(picture_point(gl_FragCoord.xy)));
    colour = vec4(s_background * s_comic_shadow_tint, 1.0) * FLAT_OPACITY * shape;
}
