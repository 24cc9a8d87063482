#include "lib/surface.glsl"

#if s_form_shadows
uniform sampler2DShadow u_shadow_map;
uniform mat4 u_view_to_shadow;
uniform float u_shadow_texel;
#endif

// 1 where the light arrives and 0 in a cast shadow, with a short ramp between that rounds off the map's texels.
float unshadowed(Surface s) {
#if s_form_shadows
    const float NORMAL_BIAS = 0.012; // in radii
    const float LIGHT_BIAS = 0.04;
    const vec3 TAP_OFFSET_TEXELS = vec3(1.1, 0.45, 0.0);

    // Well off the surface, so that small bumps cast nothing and the shapes stay clean.
    vec3 lifted = v_position_view + NORMAL_BIAS * material_plain_normal() + LIGHT_BIAS * u_light_view;
    vec3 at = (u_view_to_shadow * vec4(lifted, 1.0)).xyz;
    vec3 arm = TAP_OFFSET_TEXELS * u_shadow_texel;
    vec3 across = vec3(-arm.y, arm.x, 0.0);
    float sum = texture(u_shadow_map, at + arm) + texture(u_shadow_map, at - arm);
    return max(0.25 * (sum + texture(u_shadow_map, at + across) + texture(u_shadow_map, at - across)), material_glow());
#else
    return 1.0;
#endif
}
