#version 330 core
#include "lib/frame.glsl"
#include "lib/paper_scan.glsl"

out vec4 colour;

void main() {
    const float PLAIN_PAPER = 0.8; // the texel that leaves the background's colour as it is
    vec3 fibres = paper_texel(picture_point(gl_FragCoord.xy)).rgb / PLAIN_PAPER;
    colour = vec4(s_background * mix(vec3(1.0), fibres, s_paper_strength), 1.0);
}
