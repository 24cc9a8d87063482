// For a user's geometry shader: what the vertex shader wrote arrives as g_name[corner], and leaves as v_name.
#define VARYING out
#include "lib/varyings.glsl"
#include "lib/frame.glsl"

in vec3 g_position_model[];
in vec3 g_position_view[];
in vec3 g_normal_view[];
in vec2 g_uv[];
in vec4 g_colour[];
#ifdef PATTERN
in vec3 g_normal_model[];
#endif
#ifdef HATCHED
in vec4 g_hatch[];
in float g_hatch_share[];
#endif
#ifdef VERTEX_LIGHT
in vec4 g_light[];
#endif
#ifdef RELIEF
in float g_relief[];
#endif

// Sets every output to that of a corner. Change what you like, and then call EmitVertex().
void copy_corner(int corner) {
    gl_Position = gl_in[corner].gl_Position;
    v_position_model = g_position_model[corner];
    v_position_view = g_position_view[corner];
    v_normal_view = g_normal_view[corner];
    v_uv = g_uv[corner];
    v_colour = g_colour[corner];
#ifdef PATTERN
    v_normal_model = g_normal_model[corner];
#endif
#ifdef HATCHED
    v_hatch = g_hatch[corner];
    v_hatch_share = g_hatch_share[corner];
#endif
#ifdef VERTEX_LIGHT
    v_light = g_light[corner];
#endif
#ifdef RELIEF
    v_relief = g_relief[corner];
#endif
}
