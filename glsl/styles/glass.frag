#version 330 core
// The environment's reflection and a rainbow, fading to nothing where the glass faces the eye (Maricevic 2010).
#include "lib/surface.glsl"
#include "lib/reflection.glsl"
#include "lib/environment.glsl"

out vec4 colour;

// From red at 0 to violet at 1.
vec3 rainbow(float t) {
    return clamp(abs(mod(4.8 * t + vec3(0.0, 4.0, 2.0), 6.0) - 3.0) - 1.0, 0.0, 1.0);
}

void main() {
    Surface s = surface();
    float v = clamp(dot(s.to_eye, s.normal), 0.0, 1.0);
    vec3 mirrored = mix(environment(reflect(-s.to_eye, s.normal)), rainbow(v), s_glass_rainbow * v);
    colour = vec4(mirrored, 1.0) * (1.0 - v);

    // Each colour bends a little differently.
    vec3 behind = vec3(environment(refract(-s.to_eye, s.normal, 0.69)).r, environment(refract(-s.to_eye, s.normal, 0.66)).g,
        environment(refract(-s.to_eye, s.normal, 0.63)).b);
    colour += vec4(behind * (0.55 + 0.75 * s.base) + 0.12 * s.base, 1.0) * s_glass_refraction * v * 0.75;

    float glint = s_glass_highlight * (blinn(s.normal, u_light_view, s.to_eye, 350.0) * 1.6 + 0.5 * pow(1.0 - v, 5.0));
    colour = mix(min(colour, colour.a), vec4(1.0), min(glint, 1.0));
}
