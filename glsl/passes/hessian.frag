#version 330 core
// The second derivatives of the reference picture's shading or PAINT: xx, xy and yy. Alpha is 1 where they are known.
#include "lib/frame.glsl"
#include "lib/colour.glsl"

uniform sampler2D u_source;
uniform sampler2D u_depth;
uniform float u_lightest; // the grey that nearly all the model is under

out vec4 hessian;

float tone_at(vec2 px) {
    vec4 found = fetch(u_source, px);
#ifdef PAINT
    const float PALLOR_SHARE = 0.2; // so that yellow differs from white
    const float WARMTH_WEIGHT = 0.5; // and orange from green
    const float WELL_LIT = 0.72;
    const float MOST_GAIN = 3.0;
    const float FLARE = 0.2; // or the noise in the darks would be as bold as anything
    float grey = mix(grey_of(found.rgb), min(found.r, min(found.g, found.b)), PALLOR_SHARE);
    float warmth = (found.r - 0.5 * (found.g + found.b)) * grey_of(found.rgb);
    return 0.5 * log(grey * clamp(WELL_LIT / u_lightest, 1.0, MOST_GAIN) + FLARE) - WARMTH_WEIGHT * warmth;
#else
    const float LAMP_WEIGHT = 0.6; // more would ink both sides of a smooth groove
    return LAMP_WEIGHT * found.b;
#endif
}

void main() {
    const float STEP_POINTS = 3.0; // a bend in depth that is the edge of a surface
    const vec2 RIGHT = vec2(1.0, 0.0);
    const vec2 UP = vec2(0.0, 1.0);
    const vec2 RISING = vec2(1.0, 1.0);
    const vec2 FALLING = vec2(1.0, -1.0);

    vec2 at = gl_FragCoord.xy;
    vec4 ahead = vec4(tone_at(at + RIGHT), tone_at(at + UP), tone_at(at + RISING), tone_at(at + FALLING));
    vec4 behind = vec4(tone_at(at - RIGHT), tone_at(at - UP), tone_at(at - RISING), tone_at(at - FALLING));
    vec4 bends = ahead + behind - 2.0 * tone_at(at);

    // The diagonals alone find any step that passes between these samples.
    float depth = fetch(u_depth, at).r;
    vec2 steps = vec2(fetch(u_depth, at + RISING).r, fetch(u_depth, at + FALLING).r) - 2.0 * depth;
    steps += vec2(fetch(u_depth, at - RISING).r, fetch(u_depth, at - FALLING).r);
    float step_points = max(abs(steps.x), abs(steps.y)) / px_size_at(vec3(depth));
    float is_known = ease(2.0 * STEP_POINTS, STEP_POINTS, step_points) * float(fetch(u_source, at).a > 0.0);
    hessian = vec4(bends.x, 0.25 * (bends.z - bends.w), bends.y, 1.0);
#ifndef PAINT
    // The lamp leaves both walls of a groove that faces it alike, so the surface's own hollowness counts too.
    const float HOLLOW_WEIGHT = 0.21;
    vec2 rightwards = fetch(u_source, at + RIGHT).xy - fetch(u_source, at - RIGHT).xy;
    vec2 upwards = fetch(u_source, at + UP).xy - fetch(u_source, at - UP).xy;
    hessian.xyz -= HOLLOW_WEIGHT * vec3(rightwards.x, 0.5 * (rightwards.y + upwards.x), upwards.y);
#endif
    hessian *= is_known;
}
