// The material being drawn. Colours are display (sRGB-encoded) values throughout.
// The host defines a switch for each feature that the material has, so that the others cost nothing.

uniform vec4 u_material_colour; // alpha is opacity
uniform float u_material_number; // tells materials apart; 0 for a glossy detail, which gets no border
uniform vec2 u_material_gloss;  // the highlight's strength and exponent
uniform vec4 u_uv_placing;      // scale and offset
uniform sampler2D u_material_texture;
uniform float u_material_cutoff; // the alpha under which it is cut away

struct MaterialPlacing {
    vec4 scale_offset;
    bool is_second; // which set of UVs
};

#ifdef EMISSIVE
uniform vec3 u_material_emission;
uniform sampler2D u_material_emission_map;
uniform MaterialPlacing u_material_emission_placing;
#endif
#ifdef NORMAL_MAP
uniform float u_material_normal_scale;
uniform sampler2D u_material_normal_map;
uniform MaterialPlacing u_material_normal_placing;
#endif
#ifdef OCCLUSION_MAP
uniform float u_material_occlusion_strength;
uniform sampler2D u_material_occlusion_map;
uniform MaterialPlacing u_material_occlusion_placing;
#endif
#ifdef ROUGHNESS_MAP
uniform float u_material_roughness;
uniform sampler2D u_material_roughness_map;
uniform MaterialPlacing u_material_roughness_placing;
#endif
#ifdef TRANSMISSIVE
uniform float u_material_transmission;
uniform sampler2D u_material_transmission_map;
uniform MaterialPlacing u_material_transmission_placing;
#endif
#ifdef SHEEN
uniform vec3 u_material_sheen;
#endif

// What the maps say of the point being shaded, once surface() has read them.
struct MaterialHere {
    vec3 emission;
    float exposure; // 1 in the open, and less where the occlusion map keeps the light out
    vec2 gloss;     // as u_material_gloss; 0 until it is read
    vec3 plain_normal; // as the mesh has it, without the normal map
    vec3 normal;       // and with it
};
MaterialHere material_here = MaterialHere(vec3(0.0), 1.0, vec2(0.0), vec3(0.0), vec3(0.0));

vec2 texture_point(vec2 uv) {
    return uv * u_uv_placing.xy + u_uv_placing.zw;
}

// The highlight's strength and exponent.
vec2 material_gloss() {
#ifdef ROUGHNESS_MAP
    if (material_here.gloss.y > 0.0) return material_here.gloss;
#endif
    return u_material_gloss;
}

// Light adds up in linear terms, which display values are roughly the square roots of.
vec3 material_add_light(vec3 colour, vec3 light) {
    return sqrt(colour * colour + light * light);
}

// A cloth's pile catches the light most where it is seen at a slant.
vec3 material_with_sheen(vec3 base, float n_dot_v) {
#ifdef SHEEN
    const float SHEEN_HEAD_ON = 0.4;
    float slant = 1.0 - min(abs(n_dot_v), 1.0);
    base += (1.0 - base) * u_material_sheen * mix(SHEEN_HEAD_ON, 1.0, slant * slant);
#endif
    return base;
}
