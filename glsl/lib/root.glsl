// A vertex as passes/root.vert hands it to the geometry shaders that grow things.
#define AT_ROOT_LEVEL // there are no derivatives here to choose a mip level by
#define EMISSIVE // one program serves every material
#define SHEEN
#include "lib/material.glsl"
#include "lib/pattern.glsl"
#include "lib/quaternion.glsl"

uniform float u_pose_scale; // the length in this pose of one radius at rest

in Root {
#include "lib/root_block.glsl"
} roots[];

// For a vector that may be zero.
vec3 unit_or(vec3 vector, vec3 fallback) {
    const float LEAST_SQUARED_LENGTH = 1e-30;
    return dot(vector, vector) > LEAST_SQUARED_LENGTH ? normalize(vector) : fallback;
}

vec4 painted_at_root(vec2 uv, vec4 vertex_colour) {
    return u_material_colour * vertex_colour * textureLod(u_material_texture, texture_point(uv), 0.0);
}

// Nothing grows on the air round a leaf.
bool is_cut_away(vec2 uv, vec4 vertex_colour) {
    return painted_at_root(uv, vertex_colour).a < u_material_cutoff;
}

vec3 colour_at_root(vec3 position, vec3 normal, vec2 uv, vec4 vertex_colour) {
    const float USUAL_N_DOT_V = 0.6; // a root's colour cannot follow the eye
    const float MEAN_LEVEL = 16.0; // of a map on the second UVs, which roots lack

    vec3 own = material_with_sheen(painted_at_root(uv, vertex_colour).rgb, USUAL_N_DOT_V);
    MaterialPlacing placing = u_material_emission_placing;
    vec2 at = uv * placing.scale_offset.xy + placing.scale_offset.zw;
    vec3 glow = u_material_emission * textureLod(u_material_emission_map, at, placing.is_second ? MEAN_LEVEL : 0.0).rgb;
    return patterned(material_add_light(own, glow), position, normal, uv);
}
