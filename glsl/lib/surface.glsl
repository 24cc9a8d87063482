// The point being shaded, whether it is on the model, on a spike (SPIKES) or on a strand (HAIR).
#define VARYING in
#include "lib/varyings.glsl"
#include "lib/frame.glsl"
#include "lib/maps.glsl"
#include "lib/pattern.glsl"
#include "lib/flatten.glsl"

struct Surface {
    vec3 base; // material x texture x vertex colour
    float opacity;
    vec3 normal; // unit, in view space, and flipped on back faces
    vec3 to_eye;
};

// Set this in place of `discard`, and define LEAVES_OUT. See passes/leave_out.glsl.
bool surface_is_left_out = false;
#if defined(HOLES) || defined(BLENDED) || defined(TRANSMISSIVE) || defined(HAIR)
#define LEAVES_OUT
#endif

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
uniform float u_gain; // in the darks; it leaves white as it is
uniform float u_brightening; // an exponent under 1
#endif

// Unit, in view space, and flipped on back faces.
vec3 material_plain_normal() {
    const vec3 TINY = vec3(0.0, 0.0, 1e-6); // opposed vertex normals can cancel, which would give a NaN
    vec3 normal = normalize(v_normal_view + TINY);
    return is_front() ? normal : -normal;
}

// Applies the material's alpha mode. A translucent one is drawn twice: its solid part, and then the rest in layers.
// `own` is the colour without any pattern.
vec4 material_cover(vec4 colour, vec3 own, float texel_alpha) {
    const float SOLID_OPACITY = 0.98; // the host has the same figure
    const float LEAST_OPACITY = 1.0 / 255.0;

#if defined(HOLES) || defined(BLENDED)
    colour.a *= texel_alpha * v_colour.a;
#endif
    bool is_left_out = false;
#ifdef HOLES
    is_left_out = colour.a < u_material_cutoff;
    colour.a = 1.0;
#endif
#ifdef TRANSMISSIVE
    float n_dot_v = dot(material_plain_normal(), direction_to_eye(v_position_view));
    vec4 glass = material_as_glass(vec4(own, colour.a), n_dot_v);
#ifdef PATTERN
    glass.rgb = colour.rgb;
#endif
    colour = glass;
#endif
#if defined(SOLID_PART)
    is_left_out = is_left_out || colour.a < SOLID_OPACITY;
    colour.a = 1.0;
#elif defined(CLEAR_PART)
    is_left_out = is_left_out || colour.a >= SOLID_OPACITY;
#endif
#if defined(HOLES) || defined(BLENDED) || defined(TRANSMISSIVE)
    if (is_left_out || colour.a < LEAST_OPACITY) surface_is_left_out = true;
#endif
    return colour;
}

// It may leave the fragment out.
vec4 base_colour() {
#if defined(HAIR)
    const float THINNEST_COVER = 0.3; // of a strand with no width left
    const float LEAST_COVER = 0.2; // a fainter fringe would still hide what is drawn behind it later

    float cover = clamp(v_strand_px.y + 0.5 - abs(v_strand_px.x), 0.0, 1.0);
    cover *= min(1.0, THINNEST_COVER + 2.0 * v_strand_px.y);
    if (cover < LEAST_COVER) surface_is_left_out = true;
    return vec4(v_colour.rgb, cover);
#elif defined(SKIN)
    return vec4(v_colour.rgb + texture(u_skin, v_uv).r, 1.0);
#elif defined(SPIKES)
    return vec4(v_colour.rgb, 1.0);
#else
#ifdef TEXTURED
    vec4 texel = texture(u_material_texture, texture_point(v_uv));
#ifdef TONE_ONLY // grain would chop the strokes into specks
    const float CALMING_LEVELS = 1.0;
    texel.rgb = texture(u_material_texture, texture_point(v_uv), CALMING_LEVELS + log2(max(u_px_per_point, 1.0))).rgb;
#endif
#else
    vec4 texel = vec4(1.0);
#endif
    vec3 own = u_material_colour.rgb * v_colour.rgb * texel.rgb;
#if defined(FLATTENED) && !defined(MODEL_IS_EVEN)
    own = flattened(own, u_material_colour.rgb * v_colour.rgb);
#endif
    vec3 shown = patterned(own, v_position_rest, v_normal_model, v_uv);
    return material_cover(vec4(shown, u_material_colour.a), own, texel.a);
#endif
}

Surface surface() {
    vec3 to_eye = direction_to_eye(v_position_view);
    vec3 normal = material_plain_normal();
    material_here.plain_normal = normal;
#ifdef NORMAL_MAP
    normal = material_bent_normal(normal, is_front() ? 1.0 : -1.0);
#endif
    material_here.normal = normal;
    material_read_maps();
    vec4 colour = base_colour();
    colour.rgb = material_with_sheen(colour.rgb, dot(normal, to_eye));
#ifdef BRIGHTEN
    const vec3 BLACKEST = vec3(0.012); // so that black is raised too, to a dark grey
    colour.rgb *= u_gain / (1.0 + (u_gain - 1.0) * max(colour.r, max(colour.g, colour.b)));
    colour.rgb = pow(max(colour.rgb, BLACKEST), vec3(u_brightening));
#endif
    return Surface(colour.rgb, colour.a, normal, to_eye);
}

// For the styles that draw or paint a glow as a colour like any other.
Surface material_drawn_surface() {
    Surface s = surface();
    s.base = material_glowing(s.base);
    return s;
}

#ifdef VERTEX_LIGHT
// The diffuse and highlight terms, computed at the vertices and interpolated.
vec2 vertex_light() {
    vec2 light = is_front() ? v_light.xy : v_light.zw;
#ifdef NORMAL_MAP
    // Vertices know nothing of the map, which surface() has read.
    light.x = max(dot(material_here.normal, u_light_view), 0.0);
#endif
    return light;
}
#endif

// 1 on the strands that stand out along the coat's outline, which a drawing inks; 0 on all else.
float coat_outline(Surface s) {
#ifdef HAIR
    const float OUTLINE_N_DOT_V = -0.12; // each strand has a limit of its own, from this up
    const float OUTLINE_SCATTER = 0.3;
    const float FURTHEST_BEHIND = -0.55;
    const float INK_START = 0.45; // along the strand
    const float INK_START_SCATTER = 0.4;
    const float RESHUFFLE = 16.0; // makes a second random number from the strand's own

    float n_dot_v = dot(s.normal, s.to_eye);
    bool is_on_outline = n_dot_v < OUTLINE_SCATTER * v_colour.a + OUTLINE_N_DOT_V && n_dot_v > FURTHEST_BEHIND;
    return float(is_on_outline && v_uv.y > INK_START + INK_START_SCATTER * fract(v_colour.a * RESHUFFLE));
#else
    return 0.0;
#endif
}

// The premultiplied colour that a style writes.
vec4 paint(Surface s, vec3 colour) {
    return vec4(clamp(colour, 0.0, 1.0), 1.0) * s.opacity;
}
