#version 330 core
// Bends the captured points of a strand by all that changes from frame to frame, and widens them into a ribbon.
#include "lib/emit.glsl"
#include "lib/packing.glsl"

uniform usamplerBuffer u_points; // two texels a point, as hair_grow.geom wrote them
uniform vec3 u_direction_model;  // as captured
uniform vec3 u_pull_model;       // added to it: gravity, and the swing to a new direction
uniform vec3 u_wind_model;
uniform float u_widening; // makes up for the strands that are left out

// The Bezier curve moves by this much of a change in direction, times the length.
float bend_weight(float t) {
    return t * t * (1.5 - 0.5 * t);
}

void main() {
    int point = gl_VertexID >> 1;
    float side = float(gl_VertexID & 1) * 2.0 - 1.0;
    float along = float(point & 7) / 7.0;
    uvec4 first = texelFetch(u_points, 2 * point);
    uvec4 second = texelFetch(u_points, 2 * point + 1);
    vec3 position_model = uintBitsToFloat(first.xyz);
    vec4 colour = unpack_bytes(first.w);
    vec4 root = unpack_bytes(second.w);
    vec3 root_normal = root.xyz * 2.0 - 1.0;
    float strand_length = 2.0 * s_hair_length * root.w;

    vec3 pull = u_pull_model;
#ifdef WIND
    // Gusts travel across the coat. Whole periods a second let a turntable loop.
    float phase = 6.2831853 * s_time - 5.0 * dot(position_model, normalize(u_wind_model));
    pull += u_wind_model * (0.7 + 0.5 * sin(phase) + 0.25 * sin(2.0 * phase + 9.0 * position_model.y + 2.0 * colour.a));
#endif
    // A strand may lie down, but never further than to the skin.
    if (s_hair_soft) pull += root_normal * max(0.0, -0.7 - dot(u_direction_model + pull, root_normal));
    position_model += pull * strand_length * bend_weight(along);
    vec3 tangent = uintBitsToFloat(second.xyz) + pull * along * (2.0 - along);
    tangent = u_normal_to_view * deformed_tangent(position_model, normalize(tangent + 1e-6));
    root_normal = u_normal_to_view * deformed_normal(position_model, root_normal);
    vec3 position = to_view(position_model);

    // A ribbon is never narrower than a px, which would break it into dots. It grows fainter instead.
    float px = px_size_at(position);
    float width_px = s_hair_width * 0.001 * u_widening * (1.0 - s_hair_taper * along * along) / px;
    float drawn_px = width_px + 0.9;
    v_strand_px = vec2(side * drawn_px, width_px) / 2.0;
    // The tiny vector decides for a strand that points straight at the eye.
    vec3 across = normalize(cross(tangent, direction_to_eye(position)) + vec3(1e-6, 0.0, 0.0));
    position += across * v_strand_px.x * px;

#ifndef EVEN_STRANDS
    colour.rgb *= 1.0 - s_hair_root_shade * (1.0 - along) * (1.0 - along);
#endif
    v_tangent_view = tangent;
    // The published method lights a strand by its tangent.
    vec3 normal = s_hair_soft ? normalize(root_normal + 0.2 * tangent + (colour.a - 0.5) * 0.3 * across) : tangent;
    emit(position_model, position, normal, vec2(side, along), colour);
}
