#version 330 core
// The shadow on the ground, as one screen of dots.
#include "lib/ground.glsl"
#include "lib/screen.glsl"
#include "lib/step.glsl"

void main() {
    const float SHAPE_START = 0.3;
    const float COVER = 0.2;
    float shape = crisp_step(SHAPE_START, ground_cover(picture_point(gl_FragCoord.xy)));
    colour = vec4(s_lines_colour, 1.0) * screen_dots(gl_FragCoord.xy, COVER) * shape;
}
