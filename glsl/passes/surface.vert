#version 330 core
#include "lib/vertex.glsl"
#include "lib/emit.glsl"

#if defined(HATCHED) && !defined(SPIKES)
layout(location = 4) in vec4 a_hatch;
layout(location = 5) in float a_hatch_share;
#else
#define a_hatch a_uv.xyxy
#define a_hatch_share 0.0
#endif

#if defined(POSED) && !defined(SPIKES)
#include "lib/rest.glsl"
#else
#define a_position_rest a_position
#define a_normal_rest a_normal
#endif

#ifdef SECOND_UVS
layout(location = 6) in vec2 a_second_uv;
#endif

#if defined(RELIEF) && !defined(SPIKES)
layout(location = 7) in vec4 a_groove; // from the true normal to the smoothed one, and the groove's depth
#endif

void main() {
#ifdef SECOND_UVS
    v_second_uv = a_second_uv;
#endif
#ifdef PATTERN
    v_normal_model = a_normal_rest;
#endif
#ifdef HATCHED
    v_hatch = a_hatch;
    v_hatch_share = a_hatch_share;
#endif
    emit(a_position, to_view(a_position), u_normal_to_view * deformed_normal(a_position, a_normal), a_uv, a_colour);
#ifdef POSED
    v_position_rest = a_position_rest;
#endif
#if defined(RELIEF) && !defined(SPIKES)
    const float DEPTH_WEIGHT = 0.15; // a groove that is seen head on still shows
    const float BULGE = -0.4; // a knob gets no accent round its edge
    vec3 to_eye = direction_to_eye(v_position_view);
    v_relief = dot(u_normal_to_view * a_groove.xyz, to_eye) * ease(BULGE, 0.0, a_groove.w) + DEPTH_WEIGHT * a_groove.w;
#endif
}
