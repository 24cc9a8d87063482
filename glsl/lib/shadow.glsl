#include "lib/surface.glsl"

#if s_form_shadows
uniform sampler2DShadow u_shadow_map;
uniform mat4 u_view_to_shadow;
uniform float u_shadow_texel;
#endif

// 1 where the light arrives and 0 in a cast shadow, with a short ramp between that rounds off the map's texels.
float unshadowed(Surface s) {
#if s_form_shadows
    // Well off the surface, so that small bumps cast nothing and the shapes stay clean.
    vec3 lifted = v_position_view + 0.014 * s.normal + 0.025 * u_light_view;
    vec3 at = (u_view_to_shadow * vec4(lifted, 1.0)).xyz;
    vec3 arm = vec3(0.55, 0.4, 0.0) * u_shadow_texel;
    return 0.5 * (texture(u_shadow_map, at + arm) + texture(u_shadow_map, at - arm));
#else
    return 1.0;
#endif
}
