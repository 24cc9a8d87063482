#version 330 core
// The reference picture, from which lines and hollows are found. src/lines/reference.rs reads it.
#define FINEST_BUMP_POINTS 2.5 // a weave is no line
#include "lib/surface.glsl"

uniform int u_first_triangle; // of this draw, in the order of drawing

layout(location = 0) out vec4 number; // of the triangle, from 1, with its lowest byte first
layout(location = 1) out float depth;
layout(location = 2) out vec4 colour; // unlit; alpha is opacity
layout(location = 3) out vec4 facing;
layout(location = 4) out vec4 shading; // x and y of the smooth normal, and the light of a lamp near the eye

void main() {
    const vec3 LAMP_OFFSET = vec3(-0.25, 0.38, 0.0); // a little above the eye, so that lids and lips are dark beneath
    const float WRAP = 0.3; // light reaches all that is seen, or its end would be a valley

    uint bits = uint(u_first_triangle + 1);
#ifndef ONE_AT_A_TIME
    bits += uint(gl_PrimitiveID);
#endif
#if defined(HOLES) || defined(BLENDED)
    bits |= 1u << 31u; // its texture may cut holes in it
#endif
    number = vec4(uvec4(bits) >> uvec4(0u, 8u, 16u, 24u) & 255u) / 255.0;
    depth = -v_position_view.z;
    Surface s = material_drawn_surface();
    colour = vec4(s.base, s.opacity);
#ifndef LEAVES_OUT
    colour.a = 1.0;
#endif
    // The triangle's own normal, or in the search for hollows a smooth facet would hide behind itself.
    vec3 normal = cross(dFdx(v_position_view), dFdy(v_position_view));
    facing = vec4(normal / max(length(normal), 1e-30) * 0.5 + 0.5, 1.0);
    shading = vec4(s.normal.xy * 0.5 + 0.5, mix(WRAP, 1.0, dot(s.normal, normalize(s.to_eye + LAMP_OFFSET))), 1.0);
}
