#version 330 core
// A shell with holes, through which its inside and the environment show (Maricevic 2010).
#include "lib/surface.glsl"
#include "lib/reflection.glsl"
#include "lib/environment.glsl"
#include "lib/packing.glsl"
#include "lib/random.glsl"

uniform float u_red_share; // of the texture's texels

out vec4 colour;

const float EPSILON = 0.0001;

// Value noise in space, from -1 to 1. A projected texture would smear the holes.
vec2 noise(vec3 at) {
    uvec3 corner = uvec3(floor(at) + 256.0);
    vec3 t = fract(at) * fract(at) * (3.0 - 2.0 * fract(at));
    vec2 sum = vec2(0.0);
    for (uint i = 0u; i < 8u; i++) {
        uvec3 side = uvec3(i, i >> 1u, i >> 2u) & 1u;
        uvec3 cell = corner + side;
        vec3 weights = mix(1.0 - t, t, vec3(side));
        sum += weights.x * weights.y * weights.z * unpack_bytes(random_stream(cell.x | cell.y << 10u | cell.z << 20u)).xy;
    }
    return 2.0 * sum - 1.0;
}

void main() {
    Surface s = surface();
    bool corrodes = true;
#ifdef TEXTURED
    bool by_red = s_cutout_mask == MASK_RED || (s_cutout_mask == MASK_AUTO && u_red_share > 0.005 && u_red_share < 0.6);
    if (texture(u_material_texture, texture_point(v_uv)).r > 1.0 - EPSILON && by_red) discard;
    corrodes = !by_red;
#endif
#ifdef HOLES
    corrodes = s_cutout_mask == MASK_CORROSION;
#endif
    vec2 decay = 1.2 * noise(v_position_model * 8.0) + 0.5 * noise(v_position_model.yzx * 19.0) + 0.2 * noise(v_position_model.zxy * 47.0);
    float sound = corrodes ? decay.x + 1.5 - 3.0 * s_cutout_corrosion : 9.0;
    if (sound < 0.0) discard;

    float rust = ease(0.7 * s_cutout_rust + 1e-4, 0.0, sound * (1.0 + 0.5 * decay.y));
    vec3 base = mix(s.base, mix(vec3(0.68, 0.33, 0.12), vec3(0.2, 0.08, 0.04), rust * rust * rust), min(1.5 * rust, 1.0));
    vec3 lit = base * (0.36 + 0.72 * lambert(s.normal, u_light_view));
    float mirror = (1.0 - rust) * (0.1 + 0.6 * pow(1.0 - abs(dot(s.normal, s.to_eye)), 3.0));
    colour = paint(s, is_front() ? mix(lit, environment(reflect(-s.to_eye, s.normal)), mirror) : 0.55 * lit);
}
