#version 330 core
// The shadow on the ground, as a few level strokes.
#include "lib/ground.glsl"

void main() {
    const float ROW_SPACING = 2.6; // in points
    const float ROW_WIDTH = 0.55;
    float ink = level_strokes(picture_point(gl_FragCoord.xy), ROW_SPACING * s_hatch_scale, ROW_WIDTH * s_hatch_scale);
    colour = vec4(s_lines_colour, 1.0) * ink;
}
