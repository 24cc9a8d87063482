#version 330 core
// Sends the full-screen triangle to each of a cube map's six faces.
layout(triangles) in;
layout(triangle_strip, max_vertices = 18) out;

out vec3 v_direction;

// The faces come in the order +x, -x, +y, -y, +z, -z.
vec3 direction_through(int face, vec2 at) {
    float side = (face & 1) == 0 ? 1.0 : -1.0;
    if (face < 2) return vec3(side, -at.y, -side * at.x);
    if (face < 4) return vec3(at.x, side, side * at.y);
    return vec3(side * at.x, -at.y, side);
}

void main() {
    for (int face = 0; face < 6; face++) {
        for (int corner = 0; corner < 3; corner++) {
            v_direction = direction_through(face, gl_in[corner].gl_Position.xy);
            gl_Layer = face;
            gl_Position = gl_in[corner].gl_Position;
            EmitVertex();
        }
        EndPrimitive();
    }
}
