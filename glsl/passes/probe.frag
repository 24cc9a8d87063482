#version 330 core
// Shows the raw results of the image filters, for the tests that compare them with the CPU's.
#include "lib/edges.glsl"
#include "lib/kuwahara.glsl"

uniform sampler2D u_image;

out vec4 colour;

const float SOBEL_FULL_SCALE = 5.0; // above the steepest gradient, so that none is clipped

void main() {
#if defined(DETECTORS)
    Block block = read_block(u_image, gl_FragCoord.xy, 1.0);
    colour = vec4(sobel(block) / SOBEL_FULL_SCALE, opposite(block), range(block), 1.0);
#elif defined(BY_RANGE)
    colour = vec4(kuwahara(gl_FragCoord.xy, true).calmest, 1.0);
#else
    colour = vec4(kuwahara(gl_FragCoord.xy, false).calmest, 1.0);
#endif
}
