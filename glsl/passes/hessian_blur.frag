#version 330 core
// One axis of a blur that has a sharp peak and wide tails. A wide valley bends less, so the tails count for much.
#include "lib/frame.glsl"

uniform sampler2D u_hessian;

out vec4 blurred;

vec4 pair(float away) {
#ifdef UPWARDS
    vec2 arm = vec2(0.0, away);
#else
    vec2 arm = vec2(away, 0.0);
#endif
    return fetch(u_hessian, gl_FragCoord.xy + arm) + fetch(u_hessian, gl_FragCoord.xy - arm);
}

void main() {
#ifdef PAINT
    blurred = 0.375 * fetch(u_hessian, gl_FragCoord.xy) + 0.25 * pair(1.0) + 0.0625 * pair(2.0);
#else
    blurred = 0.28 * fetch(u_hessian, gl_FragCoord.xy) + 0.205 * pair(1.0) + 0.1 * pair(2.0) + 0.042 * pair(3.0) + 0.013 * pair(4.0);
#endif
}
