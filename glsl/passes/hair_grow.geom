#version 330 core
// One strand for each triangle that comes in: eight points of a cubic Bezier curve (Maricevic 2010).
layout(triangles) in;
layout(points, max_vertices = 8) out;

#include "lib/root.glsl"
#include "lib/packing.glsl"
#include "lib/random.glsl"

uniform vec3 u_direction_model;
uniform int u_first_strand;
uniform sampler2D u_bald_marks; // spheres round eyes and other dark markings: high bytes, then low
uniform int u_bald_mark_count;
uniform bool u_is_combed;
uniform sampler2D u_combing; // slices of a grid of directions, as fur/combing.rs lays them out

out vec3 point_position;
flat out uint point_colour; // alpha is a random number for the strand
flat out uvec3 point_tangent; // floats; in a pose, their low halves hold the root's place at rest
flat out uint point_root_normal; // alpha is the length, as a share of the longest

// As in hair.vert.
const int POINTS_PER_STRAND = 8; // and as max_vertices, which GLSL 3.30 wants as a plain number
const float LONGEST_STRAND = 2.0; // in hair lengths

#define AT_ROOT(field) (weights.x * roots[0].field + weights.y * roots[1].field + weights.z * roots[2].field)

// The way from a root to the middle of its tuft, along the skin. Tufts are Voronoi cells in space.
vec3 to_tuft(vec3 root, vec3 normal) {
    const float TUFT_SIZE = 0.9; // in hair lengths
    const int CELL_BIAS = 1024; // makes the cells' numbers positive, for the hash
    const float BEYOND_ANY_TUFT = 1e9;

    float size = TUFT_SIZE * s_hair_length;
    ivec3 corner = ivec3(floor(root / size - 0.5)) + CELL_BIAS;
    vec3 nearest = vec3(BEYOND_ANY_TUFT);
    for (int i = 0; i < 8; i++) {
        ivec3 cell = corner + (ivec3(i, i >> 1, i >> 2) & 1);
        vec3 jitter = unpack_bytes(random_stream(uint(cell.x | cell.y << 11) ^ pcg(uint(cell.z)))).xyz;
        vec3 way = (vec3(cell - CELL_BIAS) + jitter) * size - root;
        if (dot(way, way) < dot(nearest, nearest)) nearest = way;
    }
    return nearest - normal * dot(nearest, normal);
}

// Strands near a crease lean over it, or the coat would part there. On a side that only joins two creases, such as
// a square's diagonal, the two ends cancel.
vec3 lean_over_creases(vec3 weights) {
    const float MOST_LEAN = 1.2; // beside a normal of length 1
    const float SHORTEST_SIDE = 1e-9;
    const float TINY = 1e-6;

    float double_area = length(cross(roots[1].position - roots[0].position, roots[2].position - roots[0].position));
    vec3 lean = vec3(0.0);
    for (int far = 0; far < 3; far++) {
        int a = (far + 1) % 3;
        int b = (far + 2) % 3;
        float side_length = max(distance(roots[a].position, roots[b].position), SHORTEST_SIDE);
        float to_side = weights[far] * double_area / side_length;
        lean += (roots[a].over_crease + roots[b].over_crease) * max(0.0, 1.0 - to_side / s_hair_length);
    }
    return lean * min(1.0, MOST_LEAN / max(length(lean), TINY));
}

// Barycentric weights of a random point in the triangle. One in the other half of the square is folded back.
vec3 random_weights(inout uint stream) {
    float a = next_random(stream);
    float b = next_random(stream);
    return a + b > 1.0 ? vec3(1.0 - a, 1.0 - b, a + b - 1.0) : vec3(a, b, 1.0 - a - b);
}

// To the nearest marking. Its sphere is round its box, so the marking itself is somewhat smaller.
float mark_clearance(vec3 root) {
    const float MARK_SHARE = 0.7;
    const float BEYOND_ANY_MARK = 100.0;

    float clearance = BEYOND_ANY_MARK;
    for (int i = 0; i < u_bald_mark_count; i++) {
        vec4 stored = 256.0 * texelFetch(u_bald_marks, ivec2(i, 0), 0) + texelFetch(u_bald_marks, ivec2(i, 1), 0);
        vec4 mark = stored / 257.0 * 2.0 - 1.0;
        clearance = min(clearance, distance(root, mark.xyz) - MARK_SHARE * mark.w);
    }
    return clearance;
}

// From one hair length to two, but short enough not to fall over an eye.
float random_length(inout uint stream, float clearance) {
    const float STUBBLE_LENGTH = 0.002; // in radii
    const float LENGTH_PER_CLEARANCE = 0.55;
    float free_length = s_hair_length * (1.0 + next_random(stream));
    return min(free_length, STUBBLE_LENGTH + LENGTH_PER_CLEARANCE * clearance);
}

// What the motion adds to a strand's direction. It levels off, and never drives the strand into the skin.
vec3 trailing(vec3 lag, vec3 normal) {
    const float MOST_TRAILING = 1.5; // in strand lengths
    const float DEEPEST = -0.35; // along the normal

    vec3 trail = lag / s_hair_length;
    trail *= inversesqrt(1.0 + dot(trail, trail) / (MOST_TRAILING * MOST_TRAILING));
    return trail + normal * max(0.0, DEEPEST - dot(trail, normal));
}

// Which way the coat has been combed at a place of the rest pose. Zero where it has not.
vec3 combing_at(vec3 rest) {
    const float CELLS = 64.0;
    const float ABREAST = 8.0;

    vec3 cell = clamp((rest * 0.5 + 0.5) * CELLS, 0.5, CELLS - 0.5);
    float below = floor(cell.z - 0.5);
    vec2 slices = vec2(below, min(below + 1.0, CELLS - 1.0));
    vec2 rows = floor((slices + 0.5) / ABREAST);
    vec2 columns = slices - rows * ABREAST;
    vec3 lower = textureLod(u_combing, (vec2(columns.x, rows.x) + cell.xy / CELLS) / ABREAST, 0.0).xyz;
    vec3 upper = textureLod(u_combing, (vec2(columns.y, rows.y) + cell.xy / CELLS) / ABREAST, 0.0).xyz;
    return (mix(lower, upper, cell.z - 0.5 - below) * 255.0 - 128.0) / 127.0;
}

void main() {
    const float COMBED_SWEEP = 1.7; // in strand lengths
    const float COMBED_FLATTENING = 0.35;
    const float MIDDLE_GATHERING = 0.9; // how far the last two control points go of the way to the tuft's middle
    const float TIP_GATHERING = 1.3;
    const float LIGHTENING_PER_LENGTH = 0.5;

    uint stream = random_stream(uint(u_first_strand + gl_PrimitiveIDIn));
    vec3 weights = random_weights(stream);
    vec3 normal = unit_or(AT_ROOT(normal) + (s_hair_soft ? lean_over_creases(weights) : vec3(0.0)), roots[0].normal);
    // All that is random is worked out at rest, so that a strand is the same one in every pose.
    vec3 rest = AT_ROOT(position_rest);
    vec3 normal_rest = turned(vec4(-roots[0].turn.xyz, roots[0].turn.w), normal);
    float clearance = u_pose_scale * min(AT_ROOT(clearance), mark_clearance(rest));
    float strand_length = random_length(stream, clearance);
    // It must still be emitted, since each strand has its own place in the buffer.
    if (clearance < 0.0 || is_cut_away(AT_ROOT(uv), AT_ROOT(colour))) strand_length = 0.0;

    // The control points leave the skin along its normal, and then turn to the coat's direction.
    vec3 combed = u_is_combed ? turned(roots[0].turn, combing_at(rest)) : vec3(0.0);
    vec3 rise = normal * strand_length * (1.0 - COMBED_FLATTENING * min(length(combed), 1.0));
    vec3 sweep = (u_direction_model + COMBED_SWEEP * combed + trailing(AT_ROOT(lag), normal)) * strand_length;
    vec3 p0 = AT_ROOT(position);
    vec3 p1 = p0 + rise / 2.0;
    vec3 tuft = turned(roots[0].turn, to_tuft(rest * u_pose_scale, normal_rest));
    vec3 gather = s_hair_clumping * tuft * min(strand_length / s_hair_length, 1.0);
    vec3 p2 = p0 + rise + sweep / 2.0 + MIDDLE_GATHERING * gather;
    vec3 p3 = p0 + rise + sweep + TIP_GATHERING * gather;

    vec3 colour = colour_at_root(rest, AT_ROOT(normal_rest), AT_ROOT(uv), AT_ROOT(colour));
    colour += strand_length / u_pose_scale * LIGHTENING_PER_LENGTH;
    uint packed_colour = pack_bytes(vec4(colour, next_random(stream)));
    for (int i = 0; i < POINTS_PER_STRAND; i++) {
        float t = float(i) / float(POINTS_PER_STRAND - 1);
        float s = 1.0 - t;
        point_position = s * s * s * p0 + 3.0 * s * s * t * p1 + 3.0 * s * t * t * p2 + t * t * t * p3;
        point_tangent = floatBitsToUint(unit_or(s * s * (p1 - p0) + 2.0 * s * t * (p2 - p1) + t * t * (p3 - p2), normal));
#ifdef POSED
        point_tangent = with_low_halves(point_tangent, rest);
#endif
        point_colour = packed_colour;
        point_root_normal = pack_bytes(vec4(normal * 0.5 + 0.5, strand_length / (LONGEST_STRAND * s_hair_length)));
        EmitVertex();
    }
}
