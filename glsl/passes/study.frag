#version 330 core
// The mean of occlusion.frag over a 4x4 block of one surface, with the crowding of the lines in green.
#include "lib/frame.glsl"

uniform sampler2D u_depth;
uniform sampler2D u_noisy;
uniform sampler2D u_crowding;

in vec2 v_target;
out vec4 study;

void main() {
    const float SAME_SURFACE_POINTS = 22.0;
    const float BACKGROUND_STEP = 500.0;
    const float BUSY_START = 0.1;
    const float BUSY_FULL = 0.45;
    const float BUSY_LIGHTENING = 0.55;
    const float BUSY_CROWDING = 0.5;
    const int TAPS = 16;

    vec2 at = gl_FragCoord.xy;
    // Just outside the model it is that of the nearest surface, so that the study's edge does not show.
    float nearest = fetch(u_depth, at).r;
    for (int side = 0; side < 4; side++) {
        float beside = fetch(u_depth, at + vec2(side == 0, side == 1) - vec2(side == 2, side == 3)).r;
        nearest = nearest - beside > BACKGROUND_STEP ? beside : nearest;
    }
    float limit = SAME_SURFACE_POINTS * u_px_per_point * px_size_at(vec3(nearest));
    vec4 sum = vec4(0.0);
    float count = 0.0;
    int tap = 0;
    do {
        vec2 place = at + vec2(tap & 3, tap >> 2) - 2.0;
        float weight = step(abs(fetch(u_depth, place).r - nearest), limit);
        sum += weight * fetch(u_noisy, place);
        count += weight;
    } while (++tap < TAPS);
    study = sum / max(count, 1.0);
    // A busy place, such as a furnished room, is all hollows. It is exposed for, as a dark material is.
    vec2 crowding = textureLod(u_crowding, v_target, 0.0).rg;
    float busyness = ease(BUSY_START, BUSY_FULL, crowding.g);
    study.rg = vec2(2.0 * study.r * (1.0 - BUSY_LIGHTENING * busyness), max(crowding.r, BUSY_CROWDING * busyness));
}
