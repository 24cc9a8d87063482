#version 330 core
// Every stroke that the pencil might make. The model then decides which of them show.
#include "lib/sheet.glsl"
#include "lib/pencil.glsl"

uniform sampler2D u_strokes;
uniform sampler2D u_dense;

// Where a texture of level strokes is read.
vec2 stroke_point(vec2 point, int layer) {
    vec2 along = heading(layer);
    return vec2(dot(point, along), dot(point, vec2(-along.y, along.x))) / (680.0 * s_pencil_stroke_size) + 0.31 * float(layer);
}

void main() {
    vec2 point = picture_point(gl_FragCoord.xy);
    bare_paper = paper_colour(point);
    vec4 slips;
    for (int layer = 0; layer < 3; layer++) {
        vec2 at = stroke_point(point, layer);
        first[layer] = 1.0 - texture(u_strokes, at).r;
        // Nearly constant along a stroke, and different for the next.
        slips[layer] = clouds(at * vec2(5.0, 70.0)).x;
    }
    first.a = 1.15 - texture(u_dense, stroke_point(point, 0)).r;
    slips.w = paper_height(point * 2.3);
    second = stored(slips);
    // How the searching lines wander.
    third = stored(vec4(clouds(point / 150.0).xy, clouds(point / 110.0 + 2.3).xy));
}
