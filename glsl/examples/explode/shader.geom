#version 330 core
// Moves each triangle along its normal.
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

#include "lib/geometry.glsl"

uniform float explode = 0.03; // range 0..0.3 How far each triangle moves, in radii.

void main() {
    vec3 normal = normalize(g_normal_view[0] + g_normal_view[1] + g_normal_view[2]);
    for (int corner = 0; corner < 3; corner++) {
        copy_corner(corner);
        v_position_view += explode * normal;
        gl_Position = u_projection * vec4(v_position_view, 1.0);
        EmitVertex();
    }
    EndPrimitive();
}
