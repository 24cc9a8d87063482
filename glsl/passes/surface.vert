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

void main() {
#ifdef HATCHED
    v_hatch = a_hatch;
    v_hatch_share = a_hatch_share;
#endif
    emit(a_position, (u_model_to_view * vec4(a_position, 1.0)).xyz, u_normal_to_view * a_normal, a_uv, a_colour);
}
