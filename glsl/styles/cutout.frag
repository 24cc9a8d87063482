#version 330 core
// A shell with holes, through which its inside and the environment show (Maricevic 2010).
#include "lib/surface.glsl"
#include "lib/reflection.glsl"
#include "lib/environment.glsl"
#include "lib/packing.glsl"
#include "lib/random.glsl"

uniform float u_red_share; // of the texture's texels

out vec4 colour;

// Value noise in space, from -1 to 1. A projected texture would smear the holes.
vec2 noise(vec3 at) {
    const float CELL_BIAS = 256.0; // makes the cells' numbers positive, for the hash

    uvec3 corner = uvec3(floor(at) + CELL_BIAS);
    vec3 eased = fract(at) * fract(at) * (3.0 - 2.0 * fract(at));
    vec2 sum = vec2(0.0);
    for (uint i = 0u; i < 8u; i++) {
        uvec3 side = uvec3(i, i >> 1u, i >> 2u) & 1u;
        uvec3 cell = corner + side;
        vec3 weights = mix(1.0 - eased, eased, vec3(side));
        vec2 value = unpack_bytes(random_stream(cell.x | cell.y << 10u | cell.z << 20u)).xy;
        sum += weights.x * weights.y * weights.z * value;
    }
    return 2.0 * sum - 1.0;
}

// Three octaves of noise. The first channel shapes the holes, and the second the rust round them.
vec2 decay_at(vec3 position) {
    const vec3 OCTAVE_FREQUENCIES = vec3(8.0, 19.0, 47.0); // per radius
    const vec3 OCTAVE_AMPLITUDES = vec3(1.2, 0.5, 0.2);
    return OCTAVE_AMPLITUDES.x * noise(position * OCTAVE_FREQUENCIES.x)
        + OCTAVE_AMPLITUDES.y * noise(position.yzx * OCTAVE_FREQUENCIES.y)
        + OCTAVE_AMPLITUDES.z * noise(position.zxy * OCTAVE_FREQUENCIES.z);
}

// Whether the holes are where the model's texture is fully red.
bool is_masked_by_red() {
    const float LEAST_RED_SHARE = 0.005; // outside these, the red was hardly meant as a mask
    const float MOST_RED_SHARE = 0.6;
    bool looks_like_mask = u_red_share > LEAST_RED_SHARE && u_red_share < MOST_RED_SHARE;
    return s_cutout_mask == MASK_RED || (s_cutout_mask == MASK_AUTO && looks_like_mask);
}

// How much metal is left. Below 0 is a hole.
float soundness_of(float decay, bool corrodes) {
    const float DECAY_REACH = 1.5; // the noise hardly goes further from 0
    const float INTACT = 9.0; // too sound for any rust
    return corrodes ? decay + DECAY_REACH - 2.0 * DECAY_REACH * s_cutout_corrosion : INTACT;
}

// 1 at the edge of a hole, and 0 on clean metal.
float rust_of(float soundness, float unevenness) {
    const float RUST_REACH = 0.7; // in soundness
    const float LEAST_REACH = 1e-4;
    const float RAGGEDNESS = 0.5;
    return ease(RUST_REACH * s_cutout_rust + LEAST_REACH, 0.0, soundness * (1.0 + RAGGEDNESS * unevenness));
}

vec3 rusted(vec3 base, float rust) {
    const vec3 FRESH_RUST = vec3(0.68, 0.33, 0.12);
    const vec3 OLD_RUST = vec3(0.2, 0.08, 0.04);
    const float COVER_PER_RUST = 1.5;
    return mix(base, mix(FRESH_RUST, OLD_RUST, rust * rust * rust), min(COVER_PER_RUST * rust, 1.0));
}

vec3 lit_metal(Surface s, float rust) {
    const float AMBIENT = 0.36;
    const float DIFFUSE = 0.72;
    const float LEAST_REFLECTANCE = 0.1;
    const float GRAZING_REFLECTANCE = 0.6;
    const float FRESNEL_EXPONENT = 3.0;
    const float INSIDE_LIGHT = 0.55;

    vec3 matte = rusted(s.base, rust) * (AMBIENT + DIFFUSE * lambert(s.normal, u_light_view));
    float fresnel = pow(max(1.0 - abs(dot(s.normal, s.to_eye)), 0.0), FRESNEL_EXPONENT);
    float mirror = (1.0 - rust) * (LEAST_REFLECTANCE + GRAZING_REFLECTANCE * fresnel);
    return is_front() ? mix(matte, environment(reflect(-s.to_eye, s.normal)), mirror) : INSIDE_LIGHT * matte;
}

#ifndef LEAVES_OUT
#define LEAVES_OUT
#endif

void main() {
    Surface s = surface();
    bool corrodes = true;
#ifdef TEXTURED
    const float RED_TOLERANCE = 0.0001;
    bool by_red = is_masked_by_red();
    if (texture(u_material_texture, texture_point(v_uv)).r > 1.0 - RED_TOLERANCE && by_red) surface_is_left_out = true;
    corrodes = !by_red;
#endif
#if defined(HOLES) || defined(SOLID_PART) || defined(CLEAR_PART)
    corrodes = s_cutout_mask == MASK_CORROSION;
#endif
    vec2 decay = decay_at(v_position_rest);
    float soundness = soundness_of(decay.x, corrodes);
    if (soundness < 0.0) surface_is_left_out = true;

    float rust = rust_of(soundness, decay.y);
    vec3 unlit = rusted(s.base, rust);
    colour = paint(s, s_cutout_lit ? material_lit(unlit, lit_metal(s, rust)) : material_glowing(unlit));
}
