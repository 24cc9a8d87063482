#version 330 core
// Where the paper is wet or dry, how its fibres run, and how high it stands.
#include "lib/sheet.glsl"

uniform float u_sheet_number; // from 0 to 1

const vec2 SHEET_OFFSET = vec2(37.0, 91.0); // to an unrelated part of the noise
const float PUDDLE_SIZE_POINTS = 130.0;
const float FRILL_SIZE_POINTS = 16.0;
const float FRILL_WARP = 0.4; // how far the puddles push the frills about

void main() {
    vec2 point = picture_point(gl_FragCoord.xy);
    vec2 wet_point = point_on_the_whole(point);
    vec4 broad = clouds(wet_point / PUDDLE_SIZE_POINTS + fract(u_sheet_number * SHEET_OFFSET) * 4.0);
    first = stored(broad);
    second = stored(clouds(wet_point / FRILL_SIZE_POINTS + FRILL_WARP * broad.zw));
    third = stored(vec4(paper_height(point), 0.0, 0.0, 0.0));
    fourth = vec4(0.0);
}
