#version 330 core
// Where the paper is wet or dry, how its fibres run, and how high it stands.
#include "lib/sheet.glsl"

const float PUDDLE_SIZE_POINTS = 130.0;
const float FRILL_SIZE_POINTS = 16.0;
const float FRILL_WARP = 0.4; // how far the puddles push the frills about

void main() {
    vec2 point = picture_point(gl_FragCoord.xy);
    vec4 broad = clouds(point / PUDDLE_SIZE_POINTS);
    bare_paper = paper_colour(point);
    first = stored(broad);
    second = stored(clouds(point / FRILL_SIZE_POINTS + FRILL_WARP * broad.zw));
    third = stored(vec4(paper_height(point), 0.0, 0.0, 0.0));
}
