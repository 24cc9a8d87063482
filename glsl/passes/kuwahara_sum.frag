#version 330 core
// The mean colour of this px and the `u_radius_px` before it: in its row (ROWS), or else in its column.
// Alpha holds the mean squared grey, or (BY_RANGE) the highest and lowest grey as two bytes.
#include "lib/frame.glsl"
#include "lib/colour.glsl"

uniform sampler2D u_image;
uniform int u_radius_px;

out vec4 sums;

// A wider square is only sampled, so that the cost does not grow with the picture.
const int MOST_STEPS = 8;
const float ROUNDING_SLACK = 0.01; // or floor() could fall a whole px short

const float LARGEST_BYTE = 255.0;
const float BYTE_VALUES = 256.0;
const float LARGEST_WORD = 65535.0;

void main() {
    int steps = min(u_radius_px, MOST_STEPS);
    vec4 sum = vec4(0.0);
    vec2 extremes = vec2(0.0, LARGEST_BYTE);
    float stride = float(u_radius_px) / float(steps);
    int i = 0;
    // Mesa's software renderer runs the body of a `for` once more than it needs to.
    do {
        float back = floor(float(i) * stride + ROUNDING_SLACK);
#ifdef ROWS
        vec4 texel = fetch(u_image, gl_FragCoord.xy - vec2(back, 0.0));
        float grey = grey_of(texel.rgb);
        texel.a = grey * grey;
        vec2 own = vec2(round(grey * LARGEST_BYTE));
#else
        vec4 texel = fetch(u_image, gl_FragCoord.xy - vec2(0.0, back));
        float word = round(texel.a * LARGEST_WORD);
        vec2 own = vec2(floor(word / BYTE_VALUES), mod(word, BYTE_VALUES));
#endif
        sum += texel;
        extremes = vec2(max(extremes.x, own.x), min(extremes.y, own.y));
    } while (++i <= steps);
    sums = sum / float(steps + 1);
#ifdef BY_RANGE
    sums.a = (extremes.x * BYTE_VALUES + extremes.y) / LARGEST_WORD;
#endif
}
