// Follows the fragment shader of a `#pragma style`, which may write nothing but a colour. A draw buffer that is not
// written is undefined, so the G-buffer's other layers get plain values first. What the shader writes then wins.
// The host defines OUTPUT_n and OUTPUT_n_TYPE for each output that is declared at a location.
#undef main

#ifndef OUTPUT_1
layout(location = 1) out float meshink_depth;
#define OUTPUT_1 meshink_depth
#define OUTPUT_1_TYPE float
#endif
#ifndef OUTPUT_2
layout(location = 2) out vec4 meshink_facing;
#define OUTPUT_2 meshink_facing
#define OUTPUT_2_TYPE vec4
#endif
#ifndef OUTPUT_3
layout(location = 3) out vec4 meshink_tint;
#define OUTPUT_3 meshink_tint
#define OUTPUT_3_TYPE vec4
#endif

uniform mat4 meshink_fragment_to_view; // the shader may have inputs of its own, and none of ours

void LAYERED_MAIN() {
    vec4 place = meshink_fragment_to_view * vec4(gl_FragCoord.xyz, 1.0);
    vec3 position_view = place.xyz / place.w;
#ifdef HAS_SURFACE
    vec3 normal_view = material_plain_normal();
#else
    vec3 normal_view = normalize(cross(dFdx(position_view), dFdy(position_view)));
#endif
    OUTPUT_1 = OUTPUT_1_TYPE(vec4(s_camera_ortho ? -position_view.z : length(position_view)));
    OUTPUT_2 = OUTPUT_2_TYPE(vec4(normal_view * 0.5 + 0.5, 0.0));
    OUTPUT_3 = OUTPUT_3_TYPE(vec4(0.0, 0.0, 0.0, 1.0));
    layered_main();
}
