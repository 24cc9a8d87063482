// What the surface, spikes and hair hand to a style's fragment shader.
// The includer defines VARYING as `out` or `in`.

#ifdef BEFORE_GEOMETRY // a stage cannot read and write the same name; see lib/geometry.glsl
#define v_position_model g_position_model
#define v_position_view g_position_view
#define v_normal_view g_normal_view
#define v_normal_model g_normal_model
#define v_uv g_uv
#define v_colour g_colour
#define v_hatch g_hatch
#define v_hatch_share g_hatch_share
#define v_light g_light
#define v_relief g_relief
#endif

VARYING vec3 v_position_model;
#ifdef POSED
VARYING vec3 v_position_rest; // where this place is before any clip moves it, which marks stick to
#else
#define v_position_rest v_position_model
#endif
VARYING vec3 v_position_view;
VARYING vec3 v_normal_view;
VARYING vec2 v_uv; // on hair: across the strand from -1 to 1, and along it from 0 to 1
VARYING vec4 v_colour; // on hair, alpha is a random number for the strand
#ifdef HAIR
VARYING vec2 v_strand_px; // the distance from the strand's middle, and half its width
#elif defined(PATTERN)
VARYING vec3 v_normal_model;
#endif
#ifdef SECOND_UVS
VARYING vec2 v_second_uv;
#endif
#ifdef HATCHED
VARYING vec4 v_hatch; // the place in the triangle's own patch, and in the one that overlaps it, in radii
VARYING float v_hatch_share; // of the second
#endif
#ifdef RELIEF
VARYING float v_relief; // positive in a small groove; lib/tone.glsl reads it
#endif
#ifdef VERTEX_LIGHT
VARYING vec4 v_light; // diffuse and highlight terms of the front, then of the back
#endif
