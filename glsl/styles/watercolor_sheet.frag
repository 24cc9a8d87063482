#version 330 core
// Where the paper is wet or dry, how its fibres run, and how high it stands.
#include "lib/sheet.glsl"

void main() {
    vec2 point = picture_point(gl_FragCoord.xy);
    vec4 broad = clouds(point / 130.0);
    bare_paper = paper_colour(point);
    first = stored(broad);
    second = stored(clouds(point / 16.0 + 0.4 * broad.zw));
    third = stored(vec4(paper_height(point), 0.0, 0.0, 0.0));
}
