#version 330 core
// The second pass of cel-edge and cel-depth: ink over the shaded colour where the other texture has an edge.
#define SPARES_SLOPES s_cel_spare_slopes
#include "lib/behind_glass.glsl"
#include "lib/colour.glsl"

uniform sampler2D u_shaded;
uniform sampler2D u_depth; // or intensity
uniform float u_threshold;

out vec4 colour;

void main() {
    float spacing = 0.5 * s_cel_outline_width;
    Edge edge = find_edge_in_layers(s_cel_detector, u_depth, gl_FragCoord.xy, spacing, u_threshold);
    vec3 ink = s_cel_outline_colour == INK_SHADE ? darker_shade(fetch(u_shaded, edge.owner_px).rgb) : vec3(0.0);
    colour = mix(fetch(u_shaded, gl_FragCoord.xy), vec4(ink, 1.0), edge.strength);
}
