#version 330 core
// Every stroke that the pencil might make. The model then decides which of them show.
#include "lib/sheet.glsl"
#include "lib/pencil.glsl"

uniform sampler2D u_strokes;
uniform sampler2D u_dense;

const float STROKE_REPEAT_POINTS = 390.0;

// The level is worked out, since the place jumps from one patch of a posed model to the next.
vec4 graphite_texel(sampler2D strokes, vec2 at) {
    float repeat_px = STROKE_REPEAT_POINTS * s_pencil_stroke_size * u_px_per_point;
    return textureLod(strokes, at, log2(float(textureSize(strokes, 0).y) / repeat_px));
}

// Where a texture of level strokes is read.
vec2 stroke_point(vec2 point, int layer) {
    const float LAYER_OFFSET = 0.31; // so that the layers show different strokes

    vec2 along = heading(layer);
    vec2 turned = vec2(dot(point, along), dot(point, vec2(-along.y, along.x)));
    return turned / (STROKE_REPEAT_POINTS * s_pencil_stroke_size) + LAYER_OFFSET * float(layer);
}

// How the two searching lines wander.
vec4 wander_at(vec2 point) {
    const float SLOW_WANDER_POINTS = 150.0;
    const float QUICK_WANDER_POINTS = 110.0;
    const float QUICK_OFFSET = 2.3; // to an unrelated part of the noise
    return vec4(clouds(point / SLOW_WANDER_POINTS).xy, clouds(point / QUICK_WANDER_POINTS + QUICK_OFFSET).xy);
}

void main() {
    const vec2 SLIP_FREQUENCY = vec2(5.0, 70.0); // nearly constant along a stroke, and different for the next
    const float DENSE_GRAPHITE = 1.15; // where the texture of dense shading is black
    const float TOOTH_FREQUENCY = 2.3; // graphite catches on a finer grain than the paper shows

    vec2 point = picture_point(gl_FragCoord.xy);
    vec2 on_the_whole = point_on_the_whole(point);
    vec2 on_the_patch = on_the_whole + step_to_the_patch();
    vec4 slips;
    for (int layer = 0; layer < 4; layer++) {
        vec2 at = stroke_point(on_the_patch, layer);
        first[layer] = 1.0 - graphite_texel(u_strokes, at).r;
        slips[layer] = clouds(at * SLIP_FREQUENCY).x;
    }
    fourth = stored(vec4(paper_height(point * TOOTH_FREQUENCY)));
    fourth.r = DENSE_GRAPHITE - graphite_texel(u_dense, stroke_point(on_the_patch, 0)).r;
    second = stored(slips);
    third = stored(wander_at(on_the_whole));
}
