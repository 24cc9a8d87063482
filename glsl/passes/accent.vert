#version 330 core
#include "lib/vertex.glsl"
#include "lib/frame.glsl"

uniform vec3 u_colour;
uniform float u_vertex_share; // of the vertices' own colours

out vec3 v_colour;

void main() {
    const float LIFT = 2e-4; // in radii, so that it covers the same triangles drawn before
    v_colour = u_colour * mix(vec3(1.0), a_colour.rgb, u_vertex_share);
    gl_Position = moved_towards_eye(u_projection * vec4(to_view(a_position), 1.0), LIFT);
}
