#version 330 core
// The depth and the normal that the study is made from.
#include "lib/surface.glsl"

layout(location = 0) out float depth;
layout(location = 1) out vec4 facing;

void main() {
    // The triangle's own normal, or a smooth facet would hide behind itself.
    vec3 normal = cross(dFdx(v_position_view), dFdy(v_position_view));
    facing = vec4(normal / max(length(normal), 1e-30) * 0.5 + 0.5, 1.0);
    depth = -v_position_view.z;
#if defined(HOLES) || defined(SOLID_PART)
    base_colour(); // for what it leaves out
#endif
}
