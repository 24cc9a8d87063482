#version 330 core
// The reference picture, from which lines and hollows are found. src/lines/reference.rs reads it.
#include "lib/surface.glsl"

uniform int u_first_triangle; // of this draw, in the order of drawing

layout(location = 0) out vec4 number; // of the triangle, from 1, with its lowest byte first
layout(location = 1) out float depth;
layout(location = 2) out vec4 colour; // unlit; alpha is opacity
layout(location = 3) out vec4 facing;

void main() {
    uint bits = uint(u_first_triangle + gl_PrimitiveID + 1);
#if defined(HOLES) || defined(BLENDED)
    bits |= 1u << 31u; // its texture may cut holes in it
#endif
    number = vec4(uvec4(bits) >> uvec4(0u, 8u, 16u, 24u) & 255u) / 255.0;
    depth = -v_position_view.z;
    colour = base_colour();
#ifndef LEAVES_OUT
    colour.a = 1.0;
#endif
    // The triangle's own normal, or in the search for hollows a smooth facet would hide behind itself.
    vec3 normal = cross(dFdx(v_position_view), dFdy(v_position_view));
    facing = vec4(normal / max(length(normal), 1e-30) * 0.5 + 0.5, 1.0);
}
