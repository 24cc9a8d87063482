#version 330 core
// A line of the mesh. The search for an edge only says whose colour the ink takes.
#include "lib/line.glsl"
#include "lib/comic_ink.glsl"

out vec4 colour;

void main() {
    Edge edge = silhouette(s_comic_detector, gl_FragCoord.xy, s_comic_outline_width, s_comic_depth_limit);
    colour = ink(edge.owner_px) * line_cover();
}
