#version 330 core
// The true outline, firm in red and fine in green. The last pass reads it three times, each a little astray.
#include "lib/outlines.glsl"
#include "lib/study.glsl"

out vec4 lines;

const float LEAST_STEP_RADII = 0.02;
const float INNER_LINE_WIDTH = 0.8; // as a share of the outline's
const float CROWD_THINNING = s_pencil_layered ? 0.6 : 0.0;
const float FADING_WIDTH_POINTS = 0.5; // a thinner line fades

void main() {
    float width = s_pencil_outline_width * (1.0 - CROWD_THINNING * study_at(gl_FragCoord.xy).crowding);
    Edge edge = silhouette(s_pencil_detector, gl_FragCoord.xy, width, LEAST_STEP_RADII);
    float inner = best_inner_line(gl_FragCoord.xy, INNER_LINE_WIDTH * s_pencil_outline_width, edge);
#ifdef MESH_OUTLINE
    float firm = inner;
#else
    float firm = max(edge.strength, inner);
#endif
    lines = vec4(firm, edge.core, 0.0, 0.0) * min(s_pencil_outline_width / FADING_WIDTH_POINTS, 1.0);
}
