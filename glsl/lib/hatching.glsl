// What the two kinds of hatching share.
#include "lib/surface.glsl"

struct Shade {
    float tone;
    float groove; // from 0 to 1
};

// How far a hand strays, in px. It depends on the place alone, so strokes still meet where patches do.
vec2 waver_px() {
    const mat3 SLOW_WAVES = mat3(13.0, 9.0, -7.0, -8.0, 15.0, 10.0, 11.0, -6.0, 14.0); // radians a radius
    const vec3 TRACING_PHASES = vec3(2.4, 1.1, 3.9);
    const float QUICKENING = 2.7;
    const float SLOW_REACH_POINTS = 1.5;
    const float QUICK_REACH_POINTS = 0.8;
    const float BOILING_WAVER = 0.3;

    vec3 slow = sin(v_position_rest * SLOW_WAVES + TRACING_PHASES * u_tracing);
    vec3 quick = sin(QUICKENING * v_position_rest.zxy * SLOW_WAVES + slow);
    vec3 waves = SLOW_REACH_POINTS * slow + QUICK_REACH_POINTS * quick;
    return max(s_hatch_waver, s_film_boil > 0.0 ? BOILING_WAVER : 0.0) * u_px_per_point * (waves.xy + waves.yz);
}
