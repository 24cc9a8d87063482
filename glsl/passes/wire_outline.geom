#version 330 core
// The edges of each triangle that faces away, as thick lines.
layout(triangles) in;
layout(triangle_strip, max_vertices = 12) out;

#include "lib/frame.glsl"

uniform float u_width_points;

const float SETBACK_RADII = 0.03;
const float TINY = 1e-6; // keeps normalize() away from 0

void main() {
    vec2 seen[3];
    for (int i = 0; i < 3; i++) {
        if (gl_in[i].gl_Position.w <= 0.0) return;
        seen[i] = gl_in[i].gl_Position.xy / gl_in[i].gl_Position.w * u_size_px;
    }
    if (determinant(mat2(seen[1] - seen[0], seen[2] - seen[0])) > 0.0) return;

    // Half of each line is under the model, so this is the width that shows.
    vec2 reach = 2.0 * u_width_points * u_px_per_point / u_size_px;
    for (int side = 0; side < 3; side++) {
        vec2 along = normalize(seen[(side + 1) % 3] - seen[side] + vec2(TINY, 0.0));
        for (int corner = 0; corner < 4; corner++) {
            vec4 end = gl_in[(side + corner / 2) % 3].gl_Position;
            // A little further away, so that the surface wins wherever both are.
            end = moved_towards_eye(end, -SETBACK_RADII);
            end.xy += vec2(-along.y, along.x) * (float(corner & 1) * 2.0 - 1.0) * reach * end.w;
            gl_Position = end;
            EmitVertex();
        }
        EndPrimitive();
    }
}
