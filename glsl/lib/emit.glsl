// The vertex shader's side of lib/surface.glsl.
#define VARYING out
#include "lib/varyings.glsl"
#include "lib/frame.glsl"
#ifdef VERTEX_LIGHT
#include "lib/gloss.glsl"
#include "lib/reflection.glsl"

vec2 light_terms(vec3 n, vec3 v) {
#ifdef GROWTH
    return growth_terms(n, u_light_view, v);
#else
    return vec2(lambert(n, u_light_view), blinn(n, u_light_view, v, highlight_exponent()));
#endif
}
#endif

void emit(vec3 position_model, vec3 position_view, vec3 normal_view, vec2 uv, vec4 colour) {
    v_position_model = position_model;
#ifdef POSED
    v_position_rest = position_model;
#endif
    v_position_view = position_view;
    v_normal_view = normal_view;
    v_uv = uv;
    v_colour = colour;
#ifdef RELIEF
    v_relief = 0.0;
#endif
#ifdef VERTEX_LIGHT
    vec3 to_eye = direction_to_eye(position_view);
    v_light = vec4(light_terms(normal_view, to_eye), light_terms(-normal_view, to_eye));
#endif
    gl_Position = u_projection * vec4(position_view, 1.0);
}
