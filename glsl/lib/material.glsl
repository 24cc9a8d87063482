// The material of the part being drawn. Colours are display (sRGB-encoded) values throughout.

uniform vec4 u_material_colour; // alpha is opacity
uniform float u_material_number; // tells materials apart; 0 for a glossy detail, which gets no border
uniform vec2 u_material_gloss;  // the highlight's strength and exponent
uniform vec4 u_uv_placing;      // scale and offset
uniform sampler2D u_material_texture;

vec2 texture_point(vec2 uv) {
    return uv * u_uv_placing.xy + u_uv_placing.zw;
}
