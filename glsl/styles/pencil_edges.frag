#version 330 core
// The true outline, firm in red and fine in green. The last pass reads it three times, each a little astray.
#include "lib/outlines.glsl"

out vec4 lines;

void main() {
    Edge edge = silhouette(s_pencil_detector, gl_FragCoord.xy, s_pencil_outline_width, 0.02);
    float inner = inner_line(gl_FragCoord.xy, 0.8 * s_pencil_outline_width, edge);
    lines = vec4(max(edge.strength, 0.75 * inner), edge.core, 0.0, 0.0) * min(2.0 * s_pencil_outline_width, 1.0);
}
