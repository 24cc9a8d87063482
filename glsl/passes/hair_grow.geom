#version 330 core
// One strand for each triangle that comes in: eight points of a cubic Bezier curve (Maricevic 2010).
layout(triangles) in;
layout(points, max_vertices = 8) out;

#include "lib/root.glsl"
#include "lib/packing.glsl"
#include "lib/random.glsl"

uniform vec3 u_direction_model;
uniform int u_first_strand;

out vec3 point_position;
flat out uint point_colour; // alpha is a random number for the strand
out vec3 point_tangent;
flat out uint point_root_normal;

#define AT_ROOT(field) (weights.x * roots[0].field + weights.y * roots[1].field + weights.z * roots[2].field)

void main() {
    uint stream = random_stream(uint(u_first_strand + gl_PrimitiveIDIn));
    float a = next_random(stream);
    float b = next_random(stream);
    vec3 weights = a + b > 1.0 ? vec3(1.0 - a, 1.0 - b, a + b - 1.0) : vec3(a, b, 1.0 - a - b);
    vec3 normal = unit_or(AT_ROOT(normal), roots[0].normal);

    float l = s_hair_length * (1.0 + next_random(stream));
    // Short enough not to fall over an eye.
    l = min(l, 0.002 + 0.55 * AT_ROOT(clearance));
    vec3 p0 = AT_ROOT(position);
    vec3 p1 = p0 + normal * l / 2.0;
    vec3 p2 = p0 + normal * l + u_direction_model * l / 2.0;
    vec3 p3 = p0 + normal * l + u_direction_model * l;

    vec3 colour = colour_at_root(AT_ROOT(uv), AT_ROOT(colour)) + l / 2.0;
    uint packed_colour = pack_bytes(vec4(colour, next_random(stream)));
    for (int i = 0; i < 8; i++) {
        float t = float(i) / 7.0;
        float s = 1.0 - t;
        point_position = s * s * s * p0 + 3.0 * s * s * t * p1 + 3.0 * s * t * t * p2 + t * t * t * p3;
        point_tangent = unit_or(s * s * (p1 - p0) + 2.0 * s * t * (p2 - p1) + t * t * (p3 - p2), normal);
        point_colour = packed_colour;
        point_root_normal = pack_bytes(vec4(normal * 0.5 + 0.5, 0.0));
        EmitVertex();
    }
}
