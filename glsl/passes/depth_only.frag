#version 330 core
#include "lib/surface.glsl"

void main() {
#ifdef HOLES
    base_colour(); // for its discard
#endif
}
