#version 330 core
// The second derivatives of the reference picture's shading or PAINT: xx, xy and yy. Alpha is 1 where they are known.
#include "lib/frame.glsl"
#include "lib/colour.glsl"

uniform sampler2D u_source;
uniform sampler2D u_depth;
uniform float u_lightest; // the grey that nearly all the model is under

out vec4 hessian;

const vec2 RIGHT = vec2(1.0, 0.0);
const vec2 UP = vec2(0.0, 1.0);
const vec2 RISING = vec2(1.0, 1.0);
const vec2 FALLING = vec2(1.0, -1.0);

#ifdef PAINT
// Lightness, and two opposed pairs of hues.
vec3 colour_at(vec2 px) {
    const float WELL_LIT = 0.72;
    const float MOST_GAIN = 3.0;
    const float FLARE = 0.2; // or the noise in the darks would be as bold as anything
    const float HUE_WEIGHT = 0.36;

    vec3 found = fetch(u_source, px).rgb * clamp(WELL_LIT / u_lightest, 1.0, MOST_GAIN);
    float grey = grey_of(found);
    return vec3(0.5 * log(grey + FLARE), HUE_WEIGHT * (found.rb - grey));
}

vec3 longer(vec3 a, vec3 b) {
    return dot(a, a) > dot(b, b) ? a : b;
}

// Along the way in which the colour changes most here, so that a border between two equally light ones counts too.
vec4 bends_at(vec2 at) {
    const vec3 LIGHTER = vec3(1.0, -0.3, -0.2); // of two such colours, the redder or bluer is taken for the darker

    vec3 here = colour_at(at);
    mat4x3 ahead = mat4x3(colour_at(at + RIGHT) - here, colour_at(at + UP) - here, colour_at(at + RISING) - here, colour_at(at + FALLING) - here);
    mat4x3 behind = mat4x3(colour_at(at - RIGHT) - here, colour_at(at - UP) - here, colour_at(at - RISING) - here, colour_at(at - FALLING) - here);
    vec3 way = longer(longer(ahead[2], ahead[3]), longer(behind[2], behind[3])) + vec3(1e-4, 0.0, 0.0);
    return normalize(dot(way, LIGHTER) < 0.0 ? -way : way) * (ahead + behind);
}
#else
float light_at(vec2 px) {
    return fetch(u_source, px).b;
}

vec4 bends_at(vec2 at) {
    const float LAMP_WEIGHT = 0.6; // more would ink both sides of a smooth groove
    vec4 ahead = vec4(light_at(at + RIGHT), light_at(at + UP), light_at(at + RISING), light_at(at + FALLING));
    vec4 behind = vec4(light_at(at - RIGHT), light_at(at - UP), light_at(at - RISING), light_at(at - FALLING));
    return LAMP_WEIGHT * (ahead + behind - 2.0 * light_at(at));
}
#endif

void main() {
    const float STEP_POINTS = 3.0; // a bend in depth that is the edge of a surface

    vec2 at = gl_FragCoord.xy;
    vec4 bends = bends_at(at);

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
