#version 330 core
#include "lib/surface.glsl"

void main() {
#if defined(HOLES) || defined(SOLID_PART)
    base_colour(); // for what it leaves out
#endif
}
