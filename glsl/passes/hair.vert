#version 330 core
// Bends the captured points of a strand by all that changes from frame to frame, and widens them into a ribbon.
#include "lib/emit.glsl"
#include "lib/packing.glsl"

uniform usamplerBuffer u_points; // two texels a point, as hair_grow.geom wrote them
uniform int u_first_point;       // not a base vertex, which macOS may leave out of gl_VertexID
uniform vec3 u_direction_model;  // as captured
uniform vec3 u_pull_model;       // added to it: gravity, and the swing to a new direction
uniform vec3 u_wind_model;
uniform float u_gust_rate; // about one a second
uniform float u_widening; // makes up for the strands that are left out

// As in hair_grow.geom.
const int POINTS_PER_STRAND = 8; // a power of two
const float LONGEST_STRAND = 2.0; // in hair lengths

const float TINY = 1e-6; // keeps normalize() away from 0

// The Bezier curve moves by this much of a change in direction, times the length. Its last two control points move
// by a half and a whole, and the sum of their Bernstein weights comes to this.
float bend_weight(float along) {
    return along * along * (1.5 - 0.5 * along);
}

#ifdef WIND
// Gusts travel across the coat. Whole periods a second let a turntable loop.
float wind_strength(vec3 position_model, float strand_random) {
    const float TAU = 6.2831853;
    const float STEADY_WIND = 0.7;
    const float GUST_STRENGTH = 0.5;
    const float GUST_WAVENUMBER = 5.0; // radians per radius, downwind
    const float FLUTTER_STRENGTH = 0.25;
    const float FLUTTER_HARMONIC = 2.0;
    const float FLUTTER_WAVENUMBER = 9.0; // radians per radius, along y
    const float FLUTTER_SCATTER = 2.0; // radians between strands

    float phase = TAU * u_gust_rate * s_time - GUST_WAVENUMBER * dot(position_model, normalize(u_wind_model));
    float flutter = FLUTTER_HARMONIC * phase + FLUTTER_WAVENUMBER * position_model.y + FLUTTER_SCATTER * strand_random;
    return STEADY_WIND + GUST_STRENGTH * sin(phase) + FLUTTER_STRENGTH * sin(flutter);
}
#endif

// What is added to the direction that the strand was captured with.
vec3 pull_on(vec3 position_model, vec3 root_normal, float strand_random) {
    const float DEEPEST_PULL = -0.7; // along the root's normal

    vec3 pull = u_pull_model;
#ifdef WIND
    pull += u_wind_model * wind_strength(position_model, strand_random);
#endif
    // A strand may lie down, but never further than to the skin.
    if (s_hair_soft) pull += root_normal * max(0.0, DEEPEST_PULL - dot(u_direction_model + pull, root_normal));
    return pull;
}

float strand_width_radii(float along) {
    const float RADII_PER_WIDTH_UNIT = 0.001;
    return s_hair_width * RADII_PER_WIDTH_UNIT * u_widening * (1.0 - s_hair_taper * along * along);
}

// A soft coat is lit much as the skin under it is, and each strand a little differently.
vec3 soft_normal(vec3 root_normal, vec3 tangent, vec3 across, float strand_random) {
    const float TANGENT_SHARE = 0.2;
    const float SIDEWAYS_SCATTER = 0.3;
    return normalize(root_normal + TANGENT_SHARE * tangent + (strand_random - 0.5) * SIDEWAYS_SCATTER * across);
}

#ifdef GROWTH
// In the styles that are not drawings. `colour.a` is the strand's random number.
vec3 softly_lit(vec4 colour, vec3 normal, vec3 tangent, vec3 to_eye, float along) {
    const float WRAP_START = -0.7; // N.L
    const float WRAP_FULL = 0.9;
    const vec3 SHADE_TINT = vec3(0.52, 0.47, 0.49);
    const vec3 LIGHT_TINT = vec3(1.05, 1.03, 1.0);
    const float DULLEST_STRAND = 0.93;
    const float STRAND_VARIATION = 0.12;
    const float HALO_STRENGTH = 0.14;
    const float HALO_EXPONENT = 3.0;
    const float SHEEN_STRENGTH = 0.09;
    const float SHEEN_EXPONENT = 60.0;

    // Light seeps through a coat, so it wraps past the terminator and glows at the outline.
    float wrapped = ease(WRAP_START, WRAP_FULL, dot(normal, u_light_view));
    float halo = pow(max(1.0 - abs(dot(normal, to_eye)), 0.0), HALO_EXPONENT) * along;
    float sheen = kajiya_kay(normalize(tangent), u_light_view, to_eye, SHEEN_EXPONENT) * wrapped * along;
    vec3 lit = colour.rgb * mix(SHADE_TINT, LIGHT_TINT, wrapped) * (DULLEST_STRAND + STRAND_VARIATION * colour.a);
    return lit + HALO_STRENGTH * halo * colour.rgb + SHEEN_STRENGTH * sheen;
}
#endif

void main() {
    const float FRINGE_PX = 0.9;
    const float SEEN_FRINGE_PX = 0.6; // lib/surface.glsl leaves out the rest, as too faint

    int point = u_first_point + (gl_VertexID >> 1);
    float side = float(gl_VertexID & 1) * 2.0 - 1.0;
    float along = float(point & (POINTS_PER_STRAND - 1)) / float(POINTS_PER_STRAND - 1);
    uvec4 first = texelFetch(u_points, 2 * point);
    uvec4 second = texelFetch(u_points, 2 * point + 1);
    vec3 position_model = uintBitsToFloat(first.xyz);
    vec4 colour = unpack_bytes(first.w);
    float strand_random = colour.a;
    vec4 root = unpack_bytes(second.w);
    vec3 root_normal = root.xyz * 2.0 - 1.0;
    float strand_length = LONGEST_STRAND * s_hair_length * root.w;

    vec3 pull = pull_on(position_model, root_normal, strand_random);
    position_model += pull * strand_length * bend_weight(along);
    vec3 tangent = uintBitsToFloat(second.xyz) + pull * along * (2.0 - along);
    tangent = u_normal_to_view * deformed_tangent(position_model, normalize(tangent + TINY));
    root_normal = u_normal_to_view * deformed_normal(position_model, root_normal);
    vec3 position_view = to_view(position_model);

    // A ribbon is never narrower than a px, which would break it into dots. It grows fainter instead.
    float px_size = px_size_at(position_view);
    float width_px = strand_width_radii(along) / px_size;
    float drawn_px = width_px + SEEN_FRINGE_PX;
    v_strand_px = vec2(side * drawn_px, width_px) / 2.0;
    // The tiny vector decides for a strand that points straight at the eye.
    vec3 across = normalize(cross(tangent, direction_to_eye(position_view)) + vec3(TINY, 0.0, 0.0));
    position_view += across * v_strand_px.x * px_size;

#ifndef EVEN_STRANDS
    colour.rgb *= 1.0 - s_hair_root_shade * (1.0 - along) * (1.0 - along);
#endif
    // The published method lights a strand by its tangent.
    vec3 normal = s_hair_soft ? soft_normal(root_normal, tangent, across, strand_random) : tangent;
#if defined(GROWTH) && s_hair_soft
    colour.rgb = softly_lit(colour, normal, tangent, direction_to_eye(position_view), along);
#endif
    emit(position_model, position_view, normal, vec2(side * drawn_px / (width_px + FRINGE_PX), along), colour);
#ifdef POSED
    v_position_rest = from_low_halves(second.xyz);
#endif
}
