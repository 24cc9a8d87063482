// Edge detectors on a 3x3 block of one channel.
#include "lib/frame.glsl"

struct Block {
    vec3 above;
    vec3 level;
    vec3 below;
};

// Taps are `spacing` px apart, and repeat the border.
Block read_block(sampler2D image, int spacing) {
    ivec2 at = ivec2(gl_FragCoord.xy);
    ivec2 low = max(at - spacing, 0);
    ivec2 high = min(at + spacing, ivec2(u_size_px) - 1);
#define TAP(x, y) texelFetch(image, ivec2(x, y), 0).r
#define ROW(y) vec3(TAP(low.x, y), TAP(at.x, y), TAP(high.x, y))
    return Block(ROW(high.y), ROW(at.y), ROW(low.y));
}

// Sobel and Feldman 1968: the length of the gradient.
float sobel(Block b) {
    vec3 columns = b.above + 2.0 * b.level + b.below;
    return length(vec2(columns.z - columns.x, dot(b.above - b.below, vec3(1.0, 2.0, 1.0))));
}
