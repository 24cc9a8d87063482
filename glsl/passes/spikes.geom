#version 330 core
// Three sides that rise from a triangle to an apex above its centroid (Maricevic 2010).
layout(triangles) in;
layout(triangle_strip, max_vertices = 9) out;

#include "lib/root.glsl"
#include "lib/spike.glsl"

uniform sampler2D u_skin;
uniform float u_skin_share; // 0 where the skin is read for each pixel instead

const float MOST_BLUE = 0.1; // added to the skin: all of it at the apex, and a part at the foot

// The skin is projected along the axis that the triangle faces most.
vec2 skin_point(vec3 position, vec3 normal) {
    vec3 facing = abs(normal);
    if (facing.x > max(facing.y, facing.z)) return position.yz;
    return facing.y > facing.z ? position.zx : position.xy;
}

void emit_corner(vec3 position, vec3 normal, vec3 up, float blue) {
    vec2 uv = skin_point(position, up);
    vec3 colour = vec3(0.0, 0.0, blue) + u_skin_share * textureLod(u_skin, uv, 0.0).r;
    emit_spike_vertex(position, normal, uv, vec4(colour, 1.0));
}

void main() {
    vec3 corners[3] = vec3[](roots[0].position, roots[1].position, roots[2].position);
    vec3 up = unit_or(cross(corners[1] - corners[0], corners[2] - corners[0]), roots[0].normal);
    vec3 apex = (corners[0] + corners[1] + corners[2]) / 3.0 + up * s_spikes_length;

    for (int side = 0; side < 3; side++) {
        vec3 a = corners[side];
        vec3 b = corners[(side + 1) % 3];
        vec3 normal = unit_or(cross(b - a, apex - a), up);
        emit_corner(a, normal, up, MOST_BLUE * fract(distance(a, apex)));
        emit_corner(b, normal, up, MOST_BLUE * fract(distance(b, apex)));
        emit_corner(apex, normal, up, MOST_BLUE);
        EndPrimitive();
    }
}
