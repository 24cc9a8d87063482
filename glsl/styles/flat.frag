#version 330 core
// The base colour, unlit.
#include "lib/surface.glsl"

out vec4 colour;

void main() {
    Surface s = surface();
    colour = paint(s, s.base);
}
