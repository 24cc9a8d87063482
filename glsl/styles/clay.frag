#version 330 core
// One matt white under a wide lamp and the sky.
#include "lib/tone.glsl"

out vec4 colour;

// As unshadowed(), over a disc of taps.
float soft_light(Surface s) {
#if s_form_shadows
    const int TAPS = 16;
    const float SPREAD = 0.011; // of the shadow map
    const float NORMAL_BIAS = 0.02; // in radii
    const float LIGHT_BIAS = 0.03;
    const mat2 GOLDEN_TURN = mat2(-0.737, 0.675, -0.675, -0.737);

    vec3 lifted = v_position_view + NORMAL_BIAS * material_plain_normal() + LIGHT_BIAS * u_light_view;
    vec3 at = (u_view_to_shadow * vec4(lifted, 1.0)).xyz;
    vec2 way = vec2(SPREAD, 0.0);
    float sum = 0.0;
    int tap = 0;
    do {
        sum += textureLod(u_shadow_map, at + vec3(way * sqrt((float(tap) + 0.5) / float(TAPS)), 0.0), 0.0);
        way = GOLDEN_TURN * way;
    } while (++tap < TAPS);
    return sum / float(TAPS);
#else
    return 1.0;
#endif
}

void main() {
    const float LAMP = 0.4;
    const float LAMP_FULL = 0.8; // N.L
    const float SKY = 0.57;
    const float SKY_FROM_ABOVE = 0.1;
    const float HOLLOW_DIMMING = 0.62;
    const float ACCENT_DIMMING = 0.25;

    Surface s = material_drawn_surface();
    float lamp = ease(-0.1, LAMP_FULL, material_light(dot(s.normal, u_light_view))) * soft_light(s);
    float light = LAMP * lamp + SKY + SKY_FROM_ABOVE * s.normal.y;
    light *= 1.0 - HOLLOW_DIMMING * study_at(gl_FragCoord.xy).hollow;
    light *= 1.0 - ACCENT_DIMMING * clamp(relief_accent(s), 0.0, 1.0);
#ifdef AS_COLOURS
    light = 1.0;
#endif
    colour = paint(s, mix(s_clay_shade, s_clay_colour, min(light, 1.0)));
}
