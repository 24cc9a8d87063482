#version 330 core
#include "lib/line.glsl"

uniform vec3 u_ink;

out vec4 colour;

void main() {
    colour = vec4(u_ink, 1.0) * line_cover();
}
