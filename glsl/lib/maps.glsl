// Reads a material's maps, and says what they do to the light. For fragment shaders, through lib/surface.glsl.
#include "lib/material.glsl"

vec2 material_map_point(MaterialPlacing placing) {
#ifdef SECOND_UVS
    vec2 uv = placing.is_second ? v_second_uv : v_uv;
#else
    vec2 uv = v_uv;
#endif
    return uv * placing.scale_offset.xy + placing.scale_offset.zw;
}

#ifdef NORMAL_MAP
// The tangents come from derivatives (Schueler 2013), so a file needs none, and mirrored UVs work.
// `normal` is the one that faces the eye, and `side` is -1 if that is the reverse of the mesh's.
vec3 material_bent_normal(vec3 normal, float side) {
#if defined(SIMPLIFIED) && !defined(FINEST_BUMP_POINTS)
#define FINEST_BUMP_POINTS 4.0 // an artist keeps the folds, and leaves out the weave
#endif
#ifdef FINEST_BUMP_POINTS
    float levels_coarser = log2(max(FINEST_BUMP_POINTS * u_px_per_point, 1.0));
#else
    float levels_coarser = 0.0;
#endif
    const float TINY = 1e-30; // keeps a vector of length 0 from being a NaN

    vec2 at = material_map_point(u_material_normal_placing);
    vec3 bend = texture(u_material_normal_map, at, levels_coarser).xyz * 2.0 - 1.0;
    vec3 right = dFdx(v_position_view);
    vec3 up = dFdy(v_position_view);
    // How u and v grow along the surface. v runs down the image.
    mat2x3 duals = mat2x3(cross(up, normal), cross(normal, right)) * sign(dot(cross(right, up), normal));
    vec3 along_u = duals * vec2(dFdx(at.x), dFdy(at.x));
    vec3 along_v = duals * vec2(dFdx(at.y), dFdy(at.y));
    vec3 tangent = along_u * inversesqrt(dot(along_u, along_u) + TINY);
    vec3 bitangent = -along_v * inversesqrt(dot(along_v, along_v) + TINY);
    vec3 lean = u_material_normal_scale * (bend.x * tangent + bend.y * bitangent);
    return normalize(side * lean + max(bend.z, 0.01) * normal);
}
#endif

// Fills in material_here.
void material_read_maps() {
#ifdef EMISSIVE
    vec3 glow = texture(u_material_emission_map, material_map_point(u_material_emission_placing)).rgb;
    material_here.emission = u_material_emission * glow;
#endif
#ifdef OCCLUSION_MAP
    float open_share = texture(u_material_occlusion_map, material_map_point(u_material_occlusion_placing)).r;
    material_here.exposure = mix(1.0, open_share, u_material_occlusion_strength);
#endif
#ifdef ROUGHNESS_MAP
    // As Gloss::of_roughness does for a whole material.
    const float MOST_STRENGTH = 0.6;
    const float LEAST_EXPONENT = 8.0;
    const float EXPONENT_RANGE = 200.0;
    float roughness = texture(u_material_roughness_map, material_map_point(u_material_roughness_placing)).g;
    float smoothness = 1.0 - u_material_roughness * roughness;
    material_here.gloss = vec2(MOST_STRENGTH * smoothness, LEAST_EXPONENT + EXPONENT_RANGE * smoothness * smoothness);
#endif
}

#ifdef TRANSMISSIVE
// Glass as a colour and an opacity that, blended over white, leave about its own tint.
vec4 material_as_glass(vec4 colour, float n_dot_v) {
    const float CLEAR_OPACITY = 0.12;
    const float FROSTED_OPACITY = 0.3; // added for a material with no gloss at all
    const float FULL_GLOSS = 0.6;
    const float MOST_TINT_OPACITY = 0.72;
    const float GRAZING_OPACITY = 0.6; // glass mirrors more at a slant

    float passed = texture(u_material_transmission_map, material_map_point(u_material_transmission_placing)).r;
    float frost = 1.0 - min(material_gloss().x / FULL_GLOSS, 1.0);
    float tint = min(1.0 - min(colour.r, min(colour.g, colour.b)), MOST_TINT_OPACITY);
    float opacity = max(tint, CLEAR_OPACITY + FROSTED_OPACITY * frost * frost);
    vec3 glass = max(colour.rgb - (1.0 - opacity), 0.0) / opacity;
    float slant = 1.0 - min(abs(n_dot_v), 1.0);
    opacity = mix(opacity, 1.0, GRAZING_OPACITY * slant * slant * slant);
    return mix(colour, vec4(glass, colour.a * opacity), u_material_transmission * passed);
}
#endif

// A colour with the material's own light added.
vec3 material_glowing(vec3 colour) {
#ifdef EMISSIVE
    colour = min(material_add_light(colour, material_here.emission), 1.0);
#endif
    return colour;
}

// From 0 to 1: how far the material's own light outshines what it reflects, so that no shadow shows on it.
float material_glow() {
    const float FULL_GLOW = 0.7;
    vec3 emission = material_here.emission;
    return min(max(emission.r, max(emission.g, emission.b)) / FULL_GLOW, 1.0);
}

// N.L for the styles that draw the light: lower in the hollows of an occlusion map, and full where the surface glows.
float material_light(float n_dot_l) {
#ifdef OCCLUSION_MAP
    const float DEEPEST_HOLLOW = -0.35;
    const float OPEN_ENOUGH = 0.85; // baked maps are seldom quite white
    n_dot_l = mix(min(n_dot_l, DEEPEST_HOLLOW), n_dot_l, min(material_here.exposure / OPEN_ENOUGH, 1.0));
#endif
#ifdef EMISSIVE
    const float GLOWING_LIGHT = 0.9;
    n_dot_l = mix(n_dot_l, max(n_dot_l, GLOWING_LIGHT), material_glow());
#endif
    return n_dot_l;
}

// For the styles that model reflection: `lit` with occlusion and emission, or `base` if the material is unlit.
vec3 material_lit(vec3 base, vec3 lit) {
#if defined(UNLIT)
    return base;
#elif defined(OCCLUSION_MAP)
    const float DARKEST_HOLLOW = 0.1; // in linear terms: the map is for ambient light, and the lamp still reaches in
    lit *= sqrt(mix(DARKEST_HOLLOW, 1.0, material_here.exposure));
#endif
    return material_glowing(lit);
}

// A highlight on clear glass is as bright as on a solid. `painted` is premultiplied.
vec4 material_glint(vec4 painted, float highlight) {
#ifdef TRANSMISSIVE
    painted = mix(painted, vec4(1.0), clamp(highlight, 0.0, 1.0) * (1.0 - painted.a));
#endif
    return painted;
}
