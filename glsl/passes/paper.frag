#version 330 core
#include "lib/paper.glsl"

out vec4 colour;

void main() {
    colour = on_paper(paper_at(picture_point(gl_FragCoord.xy)), vec3(1.0), 0.0);
}
