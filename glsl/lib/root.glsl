// A vertex as passes/root.vert hands it to the geometry shaders that grow things.
#define AT_ROOT_LEVEL // there are no derivatives here to choose a mip level by
#include "lib/material.glsl"
#include "lib/pattern.glsl"

in Root {
    vec3 position;
    vec3 normal;
    vec2 uv;
    vec3 colour;
    vec3 over_crease; // from the normal towards the mean of all normals at this position
    float clearance; // to the nearest part that stays bald
} roots[];

// For a vector that may be zero.
vec3 unit_or(vec3 vector, vec3 fallback) {
    return dot(vector, vector) > 1e-30 ? normalize(vector) : fallback;
}

vec3 colour_at_root(vec3 position, vec3 normal, vec2 uv, vec3 vertex_colour) {
    vec3 own = u_material_colour.rgb * vertex_colour * textureLod(u_material_texture, texture_point(uv), 0.0).rgb;
    return patterned(own, position, normal, uv);
}
