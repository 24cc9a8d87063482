#version 330 core
// Sends the full-screen triangle to each of a cube map's six faces.
layout(triangles) in;
layout(triangle_strip, max_vertices = 18) out;

out vec3 v_direction;

void main() {
    for (int face = 0; face < 6; face++) {
        for (int corner = 0; corner < 3; corner++) {
            vec2 at = gl_in[corner].gl_Position.xy;
            float side = (face & 1) == 0 ? 1.0 : -1.0;
            v_direction = face < 2 ? vec3(side, -at.y, -side * at.x) : face < 4 ? vec3(at.x, side, side * at.y) : vec3(side * at.x, -at.y, side);
            gl_Layer = face;
            gl_Position = gl_in[corner].gl_Position;
            EmitVertex();
        }
        EndPrimitive();
    }
}
