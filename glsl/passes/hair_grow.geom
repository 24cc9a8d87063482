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
flat out uint point_root_normal; // alpha is the length, as a share of the longest

#define AT_ROOT(field) (weights.x * roots[0].field + weights.y * roots[1].field + weights.z * roots[2].field)

// The way from a root to the middle of its tuft, along the skin. Tufts are Voronoi cells in space.
vec3 to_tuft(vec3 root, vec3 normal) {
    float size = 0.9 * s_hair_length;
    ivec3 corner = ivec3(floor(root / size - 0.5)) + 1024;
    vec3 nearest = vec3(1e9);
    for (int i = 0; i < 8; i++) {
        ivec3 cell = corner + (ivec3(i, i >> 1, i >> 2) & 1);
        vec3 jitter = unpack_bytes(random_stream(uint(cell.x | cell.y << 11) ^ pcg(uint(cell.z)))).xyz;
        vec3 way = (vec3(cell - 1024) + jitter) * size - root;
        if (dot(way, way) < dot(nearest, nearest)) nearest = way;
    }
    return nearest - normal * dot(nearest, normal);
}

// Strands near a crease lean over it, or the coat would part there. On a side that only joins two creases, such as
// a square's diagonal, the two ends cancel.
vec3 lean_over_creases(vec3 weights) {
    float double_area = length(cross(roots[1].position - roots[0].position, roots[2].position - roots[0].position));
    vec3 lean = vec3(0.0);
    for (int far = 0; far < 3; far++) {
        int a = (far + 1) % 3;
        int b = (far + 2) % 3;
        float to_side = weights[far] * double_area / max(distance(roots[a].position, roots[b].position), 1e-9);
        lean += (roots[a].over_crease + roots[b].over_crease) * max(0.0, 1.0 - to_side / s_hair_length);
    }
    return lean * min(1.0, 1.2 / max(length(lean), 1e-6));
}

void main() {
    uint stream = random_stream(uint(u_first_strand + gl_PrimitiveIDIn));
    float a = next_random(stream);
    float b = next_random(stream);
    vec3 weights = a + b > 1.0 ? vec3(1.0 - a, 1.0 - b, a + b - 1.0) : vec3(a, b, 1.0 - a - b);
    vec3 normal = unit_or(AT_ROOT(normal) + (s_hair_soft ? lean_over_creases(weights) : vec3(0.0)), roots[0].normal);

    float l = s_hair_length * (1.0 + next_random(stream));
    // Short enough not to fall over an eye.
    l = min(l, 0.002 + 0.55 * AT_ROOT(clearance));
    vec3 p0 = AT_ROOT(position);
    vec3 p1 = p0 + normal * l / 2.0;
    vec3 gather = s_hair_clumping * to_tuft(p0, normal) * min(l / s_hair_length, 1.0);
    vec3 p2 = p0 + normal * l + u_direction_model * l / 2.0 + 0.9 * gather;
    vec3 p3 = p0 + normal * l + u_direction_model * l + 1.3 * gather;

    vec3 colour = colour_at_root(p0, normal, AT_ROOT(uv), AT_ROOT(colour)) + l / 2.0;
    uint packed_colour = pack_bytes(vec4(colour, next_random(stream)));
    for (int i = 0; i < 8; i++) {
        float t = float(i) / 7.0;
        float s = 1.0 - t;
        point_position = s * s * s * p0 + 3.0 * s * s * t * p1 + 3.0 * s * t * t * p2 + t * t * t * p3;
        point_tangent = unit_or(s * s * (p1 - p0) + 2.0 * s * t * (p2 - p1) + t * t * (p3 - p2), normal);
        point_colour = packed_colour;
        point_root_normal = pack_bytes(vec4(normal * 0.5 + 0.5, l / (2.0 * s_hair_length)));
        EmitVertex();
    }
}
