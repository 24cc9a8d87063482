// The point being shaded, whether it is on the model, on a spike (SPIKES) or on a strand (HAIR).
#define VARYING in
#include "lib/varyings.glsl"
#include "lib/frame.glsl"
#include "lib/material.glsl"
#include "lib/pattern.glsl"

struct Surface {
    vec3 base; // material x texture x vertex colour
    float opacity;
    vec3 normal; // unit, in view space, and flipped on back faces
    vec3 to_eye;
};

bool is_front() {
#ifdef HAIR
    return true;
#else
    return gl_FrontFacing;
#endif
}

#ifdef SKIN
uniform sampler2D u_skin;
#endif

#ifdef BRIGHTEN
uniform float u_brightening; // an exponent under 1
#endif

vec4 base_colour() {
#if defined(HAIR)
    float cover = clamp(v_strand_px.y + 0.5 - abs(v_strand_px.x), 0.0, 1.0) * min(1.0, 0.3 + 2.0 * v_strand_px.y);
    // The faintest fringe would still hide what is drawn behind it later.
    if (cover < 0.2) discard;
    return vec4(v_colour.rgb, cover);
#elif defined(SKIN)
    return vec4(v_colour.rgb + texture(u_skin, v_uv).r, 1.0);
#elif defined(SPIKES)
    return vec4(v_colour.rgb, 1.0);
#else
    vec4 colour = u_material_colour * vec4(v_colour.rgb, 1.0);
#ifdef TEXTURED
    vec4 texel = texture(u_material_texture, texture_point(v_uv));
    colour.rgb *= texel.rgb;
#endif
#ifdef HOLES
    if (texel.a < 0.5) discard;
#endif
    return vec4(patterned(colour.rgb, v_position_model, v_normal_model, v_uv), colour.a);
#endif
}

Surface surface() {
    vec4 colour = base_colour();
#ifdef BRIGHTEN
    colour.rgb = pow(colour.rgb, vec3(u_brightening));
#endif
    // Opposed vertex normals can cancel; the tiny vector keeps that from being a NaN.
    vec3 normal = normalize(v_normal_view + vec3(0.0, 0.0, 1e-6));
    return Surface(colour.rgb, colour.a, is_front() ? normal : -normal, direction_to_eye(v_position_view));
}

#ifdef VERTEX_LIGHT
// The diffuse and highlight terms, computed at the vertices and interpolated.
vec2 vertex_light() {
    return is_front() ? v_light.xy : v_light.zw;
}
#endif

// 1 on the strands that stand out along the coat's outline, which a drawing inks; 0 on all else.
float coat_outline(Surface s) {
#ifdef HAIR
    float facing = dot(s.normal, s.to_eye);
    return float(facing < 0.3 * v_colour.a - 0.12 && facing > -0.55 && v_uv.y > 0.45 + 0.4 * fract(v_colour.a * 16.0));
#else
    return 0.0;
#endif
}

// The premultiplied colour that a style writes.
vec4 paint(Surface s, vec3 colour) {
    return vec4(clamp(colour, 0.0, 1.0), 1.0) * s.opacity;
}
