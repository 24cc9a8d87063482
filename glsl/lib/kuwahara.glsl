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
    float word = round(square.a * 65535.0);
    float grey = grey_of(square.rgb);
    return by_range ? floor(word / 256.0) - mod(word, 256.0) : square.a - grey * grey;
}

Quadrants kuwahara(vec2 at, bool by_range) {
    vec4 calmest = vec4(0.0, 0.0, 0.0, 1e9);
    vec3 sum = vec3(0.0);
    for (int corner = 0; corner < 4; corner++) {
        vec4 square = fetch(u_squares, at + vec2(ivec2(corner & 1, corner >> 1) * u_radius_px));
        float spread = spread_of(square, by_range);
        if (spread < calmest.a) calmest = vec4(square.rgb, spread);
        sum += square.rgb;
    }
    return Quadrants(calmest.rgb, sum / 4.0);
}
