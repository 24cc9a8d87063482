#version 330 core
#include "lib/vertex.glsl"
#include "lib/frame.glsl"

void main() {
    const float LIFT = 2e-4; // in radii, so that it covers the same triangles drawn before
    gl_Position = moved_towards_eye(u_projection * vec4(to_view(a_position), 1.0), LIFT);
}
