#version 330 core
// Widens the captured points of a strand into a ribbon that faces the eye.
#include "lib/emit.glsl"
#include "lib/packing.glsl"

uniform usamplerBuffer u_points; // two texels a point, as hair_grow.geom wrote them

void main() {
    int point = gl_VertexID >> 1;
    float side = float(gl_VertexID & 1) * 2.0 - 1.0;
    float along = float(point & 7) / 7.0;
    uvec4 first = texelFetch(u_points, 2 * point);
    uvec4 second = texelFetch(u_points, 2 * point + 1);
    vec3 position_model = uintBitsToFloat(first.xyz);
    vec4 colour = unpack_bytes(first.w);

    vec3 position = (u_model_to_view * vec4(position_model, 1.0)).xyz;
    vec3 tangent = u_normal_to_view * uintBitsToFloat(second.xyz);
    vec3 root_normal = u_normal_to_view * (unpack_bytes(second.w).xyz * 2.0 - 1.0);

    // Under about half a px a strand breaks into dots.
    float width = max(s_hair_width * 0.001 * (1.0 - s_hair_taper * along * along), 0.5 * px_size_at(position));
    // The tiny vector decides for a strand that points straight at the eye.
    vec3 across = normalize(cross(tangent, direction_to_eye(position)) + vec3(1e-6, 0.0, 0.0));
    position += across * side * width / 2.0;

#ifndef EVEN_STRANDS
    colour.rgb *= 1.0 - s_hair_root_shade * (1.0 - along) * (1.0 - along);
#endif
    v_tangent_view = tangent;
    // The published method lights a strand by its tangent.
    vec3 normal = s_hair_soft ? normalize(root_normal + 0.2 * tangent + (colour.a - 0.5) * 0.3 * across) : tangent;
    emit(position_model, position, normal, vec2(side, along), colour);
}
