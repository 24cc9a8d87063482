#version 330 core
// Washes on white: a first over all but the highlights, and two glazes for the shadows.
// Paint is handled as absorbance, -log(colour), which adds up between washes and scales with the amount of pigment.
#include "lib/layers.glsl"
#include "lib/shadow.glsl"
#include "lib/noise.glsl"
#include "lib/colour.glsl"

const vec3 NEUTRAL_GLAZE = vec3(0.36);
const vec3 COOL_GLAZE = vec3(0.5, 0.47, 0.12); // ultramarine with a little rose

// The edge of a wash: hard where the paper was dry, soft where it was still wet.
float wash_edge(float value, float wetness) {
    float soft = 0.004 + 0.3 * wetness;
    return ease(-soft, soft, value);
}

void main() {
    Surface s = surface();
#ifdef COLOURLESS
    s.base = s_watercolor_pigment;
#endif
    vec4 broad = s_watercolor_turbulence * solid_clouds(v_position_model * 1.5);
    vec4 fine = s_watercolor_turbulence * solid_clouds(v_position_model * 5.0 + 0.3 * broad.wzx);
    float wetness = min(s_watercolor_bleed / 9.0, 1.0) * ease(0.05, 0.7, broad.w);

    float t = dot(s.normal, u_light_view);
    t = mix(min(t, 0.05), t, unshadowed(s)) + 0.1 * fine.x + 0.08 * broad.y;
#ifdef HAIR
    t += (v_colour.a - 0.5) * 0.7 - 0.6 * coat_outline(s);
#endif
    float half_tone = wash_edge(0.58 - t, 0.6 * (ease(0.0, -0.6, broad.w) + wetness));
    float shadow = wash_edge(0.16 - t, wetness);
    float core = wash_edge(-0.3 - t + 0.2 * fine.y, 0.8 * s_watercolor_turbulence);

    // The darkest colour still lets some light through.
    vec3 pigment = -log(mix(vec3(0.07, 0.06, 0.09), vec3(0.99), clamp(s.base, 0.0, 1.0)));
    float depth_of_tone = grey_of(pigment);
    // Mixed pigments drift apart in the water.
    pigment *= exp(vec3(0.17, 0.0, -0.14) * broad.z + vec3(0.0, 0.07, 0.0) * broad.x);
    // White is painted too, with the dirty water, or it would have no edge.
    pigment += s_watercolor_dilution * vec3(0.05, 0.07, 0.1) * ease(0.3, 0.0, depth_of_tone) * (1.0 + 3.0 * pow(1.0 - abs(dot(s.normal, s.to_eye)), 2.0));
    float thinning = s_watercolor_dilution * ease(2.4, 0.9, depth_of_tone);
    float amount = mix(1.0 - thinning * ease(0.1, 1.3, t + 0.35), 1.0 - thinning * (0.42 - 0.3 * s.normal.x + 0.25 * s.normal.y), half_tone) + 0.16 * shadow;
    vec3 glaze = mix(NEUTRAL_GLAZE, COOL_GLAZE * exp(vec3(0.3, -0.05, 0.0) * broad.z), s_watercolor_cool_shadows);
    vec3 coats = max(mix(vec3(0.45, 0.9, 0.5), vec3(-0.15, 0.3, 0.15), s_watercolor_dilution), 0.0);
    vec3 absorbance = pigment * amount + glaze * dot(coats, vec3(half_tone, shadow, core));

    // Blooms: water runs back into a drying wash, and pushes pigment ahead of it into a frilled edge.
    float flood = broad.x + 0.3 * fine.z - 0.42;
    float bloom = flood > 0.0 ? -0.4 * ease(0.0, 0.3, flood) - 0.12 : 0.3 * exp(14.0 * flood) * s_watercolor_turbulence;
    absorbance *= exp(0.36 * broad.y + 0.16 * fine.w + bloom * ease(-0.4, 0.3, fine.y + broad.z));

    // The brush goes round the highlights. On a flat face that would leave it all bare.
    float bend = length(fwidth(s.normal)) / px_size_at(v_position_view);
    float shine = dot(s.normal, normalize(u_light_view + s.to_eye)) + 0.014 * fine.z - 0.03 * step(bend, 0.25) - shadow;
    absorbance *= 1.0 - step(1.0 - 0.012 * s_watercolor_gaps, shine) * min(3.0 * s_watercolor_gaps, 1.0) * ease(2.2, 1.4, depth_of_tone);

    write_layers(s, paint(s, exp(-absorbance)));
}
