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

void main() {
    int steps = min(u_radius_px, MOST_STEPS);
    vec4 sum = vec4(0.0);
    vec2 extremes = vec2(0.0, 255.0);
    float stride = float(u_radius_px) / float(steps);
    int i = 0;
    // Mesa's software renderer runs the body of a `for` once more than it needs to.
    do {
        float back = floor(float(i) * stride + 0.01);
#ifdef ROWS
        vec4 texel = fetch(u_image, gl_FragCoord.xy - vec2(back, 0.0));
        float grey = grey_of(texel.rgb);
        texel.a = grey * grey;
        vec2 own = vec2(round(grey * 255.0));
#else
        vec4 texel = fetch(u_image, gl_FragCoord.xy - vec2(0.0, back));
        float word = round(texel.a * 65535.0);
        vec2 own = vec2(floor(word / 256.0), mod(word, 256.0));
#endif
        sum += texel;
        extremes = vec2(max(extremes.x, own.x), min(extremes.y, own.y));
    } while (++i <= steps);
    sums = sum / float(steps + 1);
#ifdef BY_RANGE
    sums.a = (extremes.x * 256.0 + extremes.y) / 65535.0;
#endif
}
