#version 330 core
// A round thorn with a flared foot, on a chosen spot.
layout(points) in;
// 54 vertices of 16 components stay under the 1,024 that GL 3.3 promises.
layout(triangle_strip, max_vertices = 54) out;

#include "lib/root.glsl"
#include "lib/spike.glsl"
#include "lib/random.glsl"

const int SIDES = 8;
// Radius and height of each ring. The foot starts under the surface, so that it meets a curved one.
const vec2 RINGS[4] = vec2[](vec2(1.25, -0.12), vec2(0.66, 0.14), vec2(0.34, 0.5), vec2(0.0, 1.0));
const float RING_LEAN[4] = float[](1.6, 0.6, 0.32, 0.25); // how far each ring's normal tips towards the apex
const float RING_TINT[4] = float[](0.0, 0.0, 0.55, 1.0);

const float SMALLEST_SIZE = 0.65; // as a share of the largest
const float UV_GIRTH = 4.0; // how far u runs round a thorn, in radii of the thorn
const float NEARLY_ALONG_X = 0.7; // the cosine past which x is too near the normal to cross with it
const float TAU = 6.2831853;

void main() {
    if (is_cut_away(roots[0].uv, roots[0].colour)) return;
    vec3 foot = roots[0].position;
    uvec3 bits = floatBitsToUint(roots[0].position_rest);
    uint stream = random_stream(bits.x ^ pcg(bits.y ^ pcg(bits.z)));
    float size = mix(SMALLEST_SIZE, 1.0, next_random(stream));
    vec2 scale = size * vec2(s_spikes_spacing * s_spikes_width / 2.0, s_spikes_length);

    vec3 up = unit_or(roots[0].normal, vec3(0.0, 1.0, 0.0));
    vec3 up_rest = unit_or(roots[0].normal_rest, vec3(0.0, 1.0, 0.0));
    vec3 aside = abs(up_rest.x) < NEARLY_ALONG_X ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0);
    vec3 east = unit_or(cross(up, turned(roots[0].turn, aside)), aside);
    vec3 north = cross(up, east);
    vec3 colour = colour_at_root(roots[0].position_rest, up_rest, roots[0].uv, roots[0].colour);

    for (int band = 0; band < 3; band++) {
        for (int corner = 0; corner < 2 * SIDES + 2; corner++) {
            int ring = band + 1 - (corner & 1);
            int side = corner >> 1;
            float angle = TAU * float(side % SIDES) / float(SIDES);
            vec3 outward = cos(angle) * east + sin(angle) * north;
            vec2 profile = RINGS[ring] * scale;
            vec3 normal = normalize(outward + up * RING_LEAN[ring]);
            vec4 tinted = vec4(mix(colour, s_spikes_tip_colour, RING_TINT[ring]), 0.0);
            vec2 uv = vec2(float(side) / float(SIDES) * UV_GIRTH * scale.x, profile.y);
            vec3 bend = tip_lean(up) * size * RINGS[ring].y * RINGS[ring].y;
            emit_spike_vertex(foot + outward * profile.x + up * profile.y + bend, normal, uv, tinted);
        }
        EndPrimitive();
    }
}
