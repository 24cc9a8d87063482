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

void emit_corner(vec3 position, vec3 normal, vec2 uv, float blue) {
    vec3 colour = vec3(0.0, 0.0, blue) + u_skin_share * textureLod(u_skin, uv, 0.0).r;
    emit_spike_vertex(position, normal, uv, vec4(colour, 1.0));
}

vec3 up_of(vec3 corners[3], vec3 fallback) {
    return unit_or(cross(corners[1] - corners[0], corners[2] - corners[0]), fallback);
}

void main() {
    vec3 corners[3] = vec3[](roots[0].position, roots[1].position, roots[2].position);
    vec3 up = up_of(corners, roots[0].normal);
    vec3 apex = (corners[0] + corners[1] + corners[2]) / 3.0 + up * s_spikes_length + tip_lean(up);
    // The skin is laid on at rest, so that it holds still.
    vec3 rests[3] = vec3[](roots[0].position_rest, roots[1].position_rest, roots[2].position_rest);
    vec3 up_rest = up_of(rests, roots[0].normal_rest);
    vec3 apex_rest = (rests[0] + rests[1] + rests[2]) / 3.0 + up_rest * s_spikes_length / u_pose_scale;

    for (int side = 0; side < 3; side++) {
        int next = (side + 1) % 3;
        vec3 a = corners[side];
        vec3 b = corners[next];
        vec3 normal = unit_or(cross(b - a, apex - a), up);
        emit_corner(a, normal, skin_point(rests[side], up_rest), MOST_BLUE * fract(distance(a, apex)));
        emit_corner(b, normal, skin_point(rests[next], up_rest), MOST_BLUE * fract(distance(b, apex)));
        emit_corner(apex, normal, skin_point(apex_rest, up_rest), MOST_BLUE);
        EndPrimitive();
    }
}
