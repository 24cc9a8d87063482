// Hair and spikes as a pen draws them. The lines of the mesh do not reach there.
#include "lib/surface.glsl"

// `shade` is from 0 in the light to 1.
float growth_ink(Surface s, float shade) {
#if defined(HAIR)
    const float RESHUFFLE = 7.0; // makes a second random number from the strand's own
    const float SHARE_IN_LIGHT = 0.035;
    const float SHARE_ADDED_IN_SHADE = 0.55;
    const float INKED_WIDTH = 0.6; // as a share of the strand's

    // Only some strands are drawn, and more of them in shadow. The rest are paper, and hide what is under them.
    float chosen = step(fract(v_colour.a * RESHUFFLE), SHARE_IN_LIGHT + SHARE_ADDED_IN_SHADE * shade * shade);
    return max(coat_outline(s), chosen * step(abs(v_uv.x), INKED_WIDTH));
#elif defined(SPIKES)
    const float LEAST_SLOPE = 1e-7;
    const float THORN_LINE_WIDTH = 0.45; // as a share of the other lines'
    const float PYRAMID_DARKNESS = 0.8;

    // Near the outline of a curved surface, the square of N.V grows in step with the distance from it.
    float n_dot_v = dot(s.normal, s.to_eye);
    float squared = n_dot_v * n_dot_v;
    float to_outline_px = squared / max(length(vec2(dFdx(squared), dFdy(squared))), LEAST_SLOPE);
    float outline = clamp(THORN_LINE_WIDTH * s_lines_width * u_px_per_point + 0.5 - to_outline_px, 0.0, 1.0);
    // The faces of a pyramid are flat, and are told apart by their tone.
    bool is_pyramid = v_colour.a > 0.5;
    return is_pyramid ? PYRAMID_DARKNESS * shade : outline;
#else
    return 0.0;
#endif
}

vec4 ink_on_paper(Surface s, float ink) {
#if defined(NO_MARKS)
    return paint(s, s_background);
#elif defined(AS_MARKS)
    return paint(s, vec3(1.0 - ink));
#else
    return paint(s, mix(s_background, s_lines_colour, ink));
#endif
}
