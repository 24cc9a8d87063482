#version 330 core
// Gives each corner of a triangle its barycentric weight (Baerentzen and others 2006).
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

out vec3 v_weights;

void main() {
    for (int corner = 0; corner < 3; corner++) {
        v_weights = vec3(equal(ivec3(corner), ivec3(0, 1, 2)));
        gl_Position = gl_in[corner].gl_Position;
        EmitVertex();
    }
}
