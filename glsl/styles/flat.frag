#version 330 core
// The base colour and any glow, unlit.
#include "lib/surface.glsl"

out vec4 colour;

void main() {
    Surface s = surface();
    colour = paint(s, material_glowing(s.base));
}
