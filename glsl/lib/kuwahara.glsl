// Kuwahara and others 1976, from the squares that passes/kuwahara_sum.frag summed.
#include "lib/frame.glsl"
#include "lib/colour.glsl"

uniform sampler2D u_squares; // each texel sums the square of which it is the top right corner
uniform int u_radius_px;

struct Quadrants {
    vec3 calmest;
    vec3 mean; // of all four: a box blur, for free
};

float spread_of(vec4 square, bool by_range) {
    const float LARGEST_WORD = 65535.0;
    const float BYTE_VALUES = 256.0;
    // Alpha holds the highest and lowest grey as two bytes, or else the mean squared grey.
    float word = round(square.a * LARGEST_WORD);
    float grey = grey_of(square.rgb);
    return by_range ? floor(word / BYTE_VALUES) - mod(word, BYTE_VALUES) : square.a - grey * grey;
}

#ifdef SOFT_KUWAHARA
// At one sample a pixel a choice of squares would show its steps, so they are blended by how calm each is.
Quadrants kuwahara(vec2 at, bool by_range) {
    const float LEAST_SPREAD = 2e-4;
    vec4 calmest = vec4(0.0);
    vec3 sum = vec3(0.0);
    for (int corner = 0; corner < 4; corner++) {
        vec4 square = fetch_between(u_squares, at + vec2(ivec2(corner & 1, corner >> 1) * u_radius_px));
        float spread = max(spread_of(square, false), 0.0) + LEAST_SPREAD;
        calmest += vec4(square.rgb, 1.0) / (spread * spread);
        sum += square.rgb;
    }
    return Quadrants(calmest.rgb / calmest.a, sum / 4.0);
}
#else
Quadrants kuwahara(vec2 at, bool by_range) {
    const float ABOVE_ANY_SPREAD = 1e9;
    vec4 calmest = vec4(0.0, 0.0, 0.0, ABOVE_ANY_SPREAD);
    vec3 sum = vec3(0.0);
    for (int corner = 0; corner < 4; corner++) {
        vec4 square = fetch(u_squares, at + vec2(ivec2(corner & 1, corner >> 1) * u_radius_px));
        float spread = spread_of(square, by_range);
        if (spread < calmest.a) calmest = vec4(square.rgb, spread);
        sum += square.rgb;
    }
    return Quadrants(calmest.rgb, sum / 4.0);
}
#endif
