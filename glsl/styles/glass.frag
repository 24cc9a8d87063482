#version 330 core
// The environment's reflection and a rainbow, fading to nothing where the glass faces the eye (Maricevic 2010).
#include "lib/surface.glsl"
#include "lib/reflection.glsl"
#include "lib/environment.glsl"

out vec4 colour;

// From red at 0 to violet at 1.
vec3 rainbow(float along) {
    const float VIOLET_HUE = 4.8; // in sixths of the colour wheel
    // The usual conversion from HSV, at full saturation and value.
    return clamp(abs(mod(VIOLET_HUE * along + vec3(0.0, 4.0, 2.0), 6.0) - 3.0) - 1.0, 0.0, 1.0);
}

// The environment through the glass, which tints it.
vec3 refracted(Surface s) {
    const vec3 INDEX_RATIOS = vec3(0.69, 0.66, 0.63); // of air to glass: each colour bends a little differently
    const float CLEAR_TRANSMISSION = 0.55;
    const float TINTED_TRANSMISSION = 0.75;
    const float CLOUDINESS = 0.12;

    vec3 behind = vec3(
        environment(refract(-s.to_eye, s.normal, INDEX_RATIOS.r)).r,
        environment(refract(-s.to_eye, s.normal, INDEX_RATIOS.g)).g,
        environment(refract(-s.to_eye, s.normal, INDEX_RATIOS.b)).b);
    return behind * (CLEAR_TRANSMISSION + TINTED_TRANSMISSION * s.base) + CLOUDINESS * s.base;
}

// White from the light's highlight, and along the outline.
float glint(Surface s, float n_dot_v) {
    const float SPECULAR = 1.6;
    const float SHININESS = 350.0;
    const float FRESNEL_STRENGTH = 0.5;
    const float FRESNEL_EXPONENT = 5.0;

    float highlight = blinn(s.normal, u_light_view, s.to_eye, SHININESS) * SPECULAR;
    return s_glass_highlight * (highlight + FRESNEL_STRENGTH * pow(1.0 - n_dot_v, FRESNEL_EXPONENT));
}

void main() {
    const float REFRACTION_OPACITY = 0.75;

    Surface s = material_drawn_surface();
    float n_dot_v = clamp(dot(s.to_eye, s.normal), 0.0, 1.0);
    vec3 mirrored = mix(environment(reflect(-s.to_eye, s.normal)), rainbow(n_dot_v), s_glass_rainbow * n_dot_v);
    colour = vec4(mirrored, 1.0) * (1.0 - n_dot_v);
    colour += vec4(refracted(s), 1.0) * s_glass_refraction * n_dot_v * REFRACTION_OPACITY;
    colour = mix(min(colour, colour.a), vec4(1.0), min(glint(s, n_dot_v), 1.0));
#if defined(BLENDED) || defined(TRANSMISSIVE)
    const float FAINTEST_GLASS = 0.4; // the model's own glass stays in view, and lets its contents show
    colour *= mix(FAINTEST_GLASS, 1.0, s.opacity);
#endif
}
