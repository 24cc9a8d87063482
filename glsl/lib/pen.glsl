// Hair and spikes as a pen draws them. The lines of the mesh do not reach there.
#include "lib/surface.glsl"

// `shade` is from 0 in the light to 1.
float growth_ink(Surface s, float shade) {
#if defined(HAIR)
    // Only some strands are drawn, and more of them in shadow. The rest are paper, and hide what is under them.
    float chosen = step(fract(v_colour.a * 7.0), 0.035 + 0.55 * shade * shade);
    return max(coat_outline(s), chosen * step(abs(v_uv.x), 0.6));
#elif defined(SPIKES)
    float facing = dot(s.normal, s.to_eye);
    float squared = facing * facing;
    float to_outline_px = squared / max(length(vec2(dFdx(squared), dFdy(squared))), 1e-7);
    // The faces of a pyramid are flat, and are told apart by their tone.
    return v_colour.a > 0.5 ? 0.8 * shade : clamp(0.45 * s_lines_width * u_px_per_point + 0.5 - to_outline_px, 0.0, 1.0);
#else
    return 0.0;
#endif
}

vec4 ink_on_paper(Surface s, float ink) {
    return paint(s, mix(s_background, s_lines_colour, ink));
}
