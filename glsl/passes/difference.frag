#version 330 core
// The layer that turns flat colours into a picture: SHADOWS that multiply, LIGHTS that then screen, or a pen's INK.
#include "lib/frame.glsl"

uniform sampler2D u_colours;
uniform sampler2D u_picture;

out vec4 colour;

vec3 on_white(vec4 premultiplied) {
    return premultiplied.rgb + 1.0 - premultiplied.a;
}

void main() {
    const float LEAST = 0.5 / 255.0; // keeps black and white from dividing by 0

    vec3 under = on_white(fetch(u_colours, gl_FragCoord.xy));
    vec3 wanted = on_white(fetch(u_picture, gl_FragCoord.xy));
#if defined(SHADOWS)
    vec3 factor = min((wanted + LEAST) / (under + LEAST), 1.0);
    float clear = min(factor.r, min(factor.g, factor.b));
    colour = vec4(factor - clear, 1.0 - clear);
#elif defined(LIGHTS)
    vec3 light = max(wanted - under, 0.0) / (1.0 - under + LEAST);
    colour = vec4(light, max(light.r, max(light.g, light.b)));
#else
    colour = vec4(s_lines_colour, 1.0) * (1.0 - wanted.r);
#endif
}
