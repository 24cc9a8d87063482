#version 330 core
// Washes on white: a first over all but the highlights, and two glazes for the shadows.
// Paint is handled as absorbance, -log(colour), which adds up between washes and scales with the amount of pigment.
#define FLATTENED
#include "lib/layers.glsl"
#include "lib/tone.glsl"
#include "lib/noise.glsl"

// How unevenly the water lies: four unrelated noises about 0, at each of two sizes. They stick to the model.
struct Turbulence {
    vec4 broad;
    vec4 fine;
};

// How far each shadow wash covers this point, from 0 to 1.
struct Washes {
    float half_tone;
    float shadow;
    float core;
};

Turbulence turbulence_at(vec3 position_model) {
    const float BROAD_FREQUENCY = 1.5; // per radius
    const float FINE_FREQUENCY = 5.0;
    const float FINE_WARP = 0.3; // how far the broad noise pushes the fine about

    vec4 broad = s_watercolor_turbulence * solid_clouds(position_model * BROAD_FREQUENCY);
    vec4 fine = s_watercolor_turbulence * solid_clouds(position_model * FINE_FREQUENCY + FINE_WARP * broad.wzx);
    return Turbulence(broad, fine);
}

// N.L as a loose brush follows it, with cast shadows.
float painted_light(Surface s, Turbulence water, float hollow) {
    const float CAST_SHADOW_LIGHT = 0.05;
    const float HOLLOW_SHADOW = 0.25;
    const float GROOVE_SHADOW = 0.15;
    const float FINE_JITTER = 0.1;
    const float BROAD_JITTER = 0.08;

    float n_dot_l = placed_light(s);
    float light = mix(min(n_dot_l, CAST_SHADOW_LIGHT), n_dot_l, unshadowed(s));
    light -= HOLLOW_SHADOW * hollow * hollow + GROOVE_SHADOW * clamp(relief_accent(s), -1.0, 1.0);
    light = light + FINE_JITTER * water.fine.x + BROAD_JITTER * water.broad.y;
#ifdef HAIR
    const float STRAND_JITTER = 0.7;
    const float COAT_OUTLINE_SHADE = 0.6;
    light += (v_colour.a - 0.5) * STRAND_JITTER - COAT_OUTLINE_SHADE * coat_outline(s);
#endif
    return light;
}

// The edge of a wash: hard where the paper was dry, soft where it was still wet.
float wash_edge(float value, float wetness) {
    const float DRY_SOFTNESS = 0.004;
    const float WET_SOFTNESS = 0.3;
    float softness = max(DRY_SOFTNESS, fwidth(value)) + WET_SOFTNESS * wetness;
    return ease(-softness, softness, value);
}

Washes washes_for(float light, Turbulence water) {
    const float FULLY_WET_BLEED_POINTS = 9.0;
    const float WET_START = 0.05; // of the broad noise
    const float WET_FULL = 0.7;
    const float DAMP_FULL = -0.6; // on the noise's other side, only the half-tone is softened
    const float HALF_TONE_START = 0.58; // the light under which each wash is laid
    const float SHADOW_START = 0.16;
    const float CORE_START = -0.3;
    const float HALF_TONE_WETNESS = 0.6;
    const float CORE_WETNESS = 0.8;
    const float CORE_JITTER = 0.2;

    float wetness = min(s_watercolor_bleed / FULLY_WET_BLEED_POINTS, 1.0) * ease(WET_START, WET_FULL, water.broad.w);
    float dampness = ease(0.0, DAMP_FULL, water.broad.w);
    float half_tone = wash_edge(HALF_TONE_START - light, HALF_TONE_WETNESS * (dampness + wetness));
    float shadow = wash_edge(SHADOW_START - light, wetness);
    float core = wash_edge(CORE_START - light + CORE_JITTER * water.fine.y, CORE_WETNESS * s_watercolor_turbulence);
    return Washes(half_tone, shadow, core);
}

// The absorbance that paints a colour. The darkest still lets some light through.
vec3 pigment_for(vec3 base) {
    const vec3 DARKEST_PAINT = vec3(0.07, 0.06, 0.09);
    const vec3 LIGHTEST_PAINT = vec3(0.99);
    return -log(mix(DARKEST_PAINT, LIGHTEST_PAINT, clamp(base, 0.0, 1.0)));
}

// Mixed pigments drift apart in the water.
vec3 separated(vec3 pigment, Turbulence water) {
    const vec3 WARM_COOL_DRIFT = vec3(0.17, 0.0, -0.14);
    const vec3 GREEN_ROSE_DRIFT = vec3(0.0, 0.07, 0.0);
    return pigment * exp(WARM_COOL_DRIFT * water.broad.z + GREEN_ROSE_DRIFT * water.broad.x);
}

// White is painted too, with the dirty water, or it would have no edge.
vec3 dirty_water(Surface s, float depth_of_tone) {
    const vec3 DIRT = vec3(0.05, 0.07, 0.1);
    const float DEEPEST_WHITE = 0.3; // the depth of tone that needs none
    const float CONTOUR_GAIN = 3.0; // where the surface turns from the eye
    const float CONTOUR_EXPONENT = 2.0;

    float whiteness = ease(DEEPEST_WHITE, 0.0, depth_of_tone);
    float contour = pow(max(1.0 - abs(dot(s.normal, s.to_eye)), 0.0), CONTOUR_EXPONENT);
    return s_watercolor_dilution * DIRT * whiteness * (1.0 + CONTOUR_GAIN * contour);
}

// How much of the model's own pigment is laid. Water thins it in the light, unless it is very dark.
float pigment_amount(vec3 normal, float light, Washes washes, float depth_of_tone) {
    const float DEEPEST_THINNED = 3.4; // depth of tone
    const float DEEPEST_FULLY_THINNED = 0.9;
    const float LIGHT_WRAP = 0.35;
    const float THINNING_START = 0.1; // of the wrapped light
    const float THINNING_FULL = 1.3;
    const float HALF_TONE_THINNING = 0.42;
    const float LEFTWARD_THINNING = 0.3; // so that faces in the same shadow still differ
    const float UPWARD_THINNING = 0.25;
    const float EXTRA_IN_SHADOW = 0.16;

    float thinning = s_watercolor_dilution * ease(DEEPEST_THINNED, DEEPEST_FULLY_THINNED, depth_of_tone);
    float in_light = ease(THINNING_START, THINNING_FULL, light + LIGHT_WRAP);
    float in_half_tone = HALF_TONE_THINNING - LEFTWARD_THINNING * normal.x + UPWARD_THINNING * normal.y;
    float amount = mix(1.0 - thinning * in_light, 1.0 - thinning * in_half_tone, washes.half_tone);
    return amount + EXTRA_IN_SHADOW * washes.shadow;
}

// The absorbance of the glazes over the shadows.
vec3 glazes(Washes washes, Turbulence water) {
    const vec3 NEUTRAL_GLAZE = vec3(0.36);
    const vec3 COOL_GLAZE = vec3(0.5, 0.47, 0.12); // ultramarine with a little rose
    const vec3 COOL_GLAZE_DRIFT = vec3(0.3, -0.05, 0.0);
    const vec3 THICK_COATS = vec3(0.45, 0.9, 0.5); // over the half-tone, the shadow and the core
    const vec3 DILUTE_COATS = vec3(-0.15, 0.3, 0.15); // below 0, so that the half-tone's runs out early

    vec3 cool = COOL_GLAZE * exp(COOL_GLAZE_DRIFT * water.broad.z);
    vec3 glaze = mix(NEUTRAL_GLAZE, cool, s_watercolor_cool_shadows);
    vec3 coats = max(mix(THICK_COATS, DILUTE_COATS, s_watercolor_dilution), 0.0);
    return glaze * dot(coats, vec3(washes.half_tone, washes.shadow, washes.core));
}

// Water runs back into a drying wash, and pushes pigment ahead of it into a frilled edge.
// The result is the logarithm of a factor on the absorbance.
float bloom(Turbulence water) {
    const float FLOOD_START = 0.42; // of the broad noise
    const float FRILL_DEPTH = 0.3;
    const float PALING_AT_EDGE = 0.12;
    const float PALING_WITHIN = 0.4;
    const float PALING_FULL = 0.3; // how far into the flood
    const float FRILL_DARKENING = 0.3;
    const float FRILL_FALLOFF = 14.0;
    const float PATCH_START = -0.4; // blooms show only in patches
    const float PATCH_FULL = 0.3;

    float flood = water.broad.x + FRILL_DEPTH * water.fine.z - FLOOD_START;
    float inside = -PALING_WITHIN * ease(0.0, PALING_FULL, flood) - PALING_AT_EDGE;
    float outside = FRILL_DARKENING * exp(FRILL_FALLOFF * flood) * s_watercolor_turbulence;
    return (flood > 0.0 ? inside : outside) * ease(PATCH_START, PATCH_FULL, water.fine.y + water.broad.z);
}

// A factor on the absorbance, since no wash dries evenly.
float unevenness(Turbulence water) {
    const float BROAD_MOTTLING = 0.36;
    const float FINE_MOTTLING = 0.16;
    return exp(BROAD_MOTTLING * water.broad.y + FINE_MOTTLING * water.fine.w + bloom(water));
}

// 1 where the brush goes round a highlight. On a flat face that would leave it all bare.
float reserved_highlight(Surface s, Turbulence water, float shadow, float depth_of_tone) {
    const float HIGHLIGHT_SIZE = 0.012; // in N.H, as are the next two
    const float HIGHLIGHT_JITTER = 0.014;
    const float FLAT_FACE_PENALTY = 0.03;
    const float LEAST_SHININESS = 0.3;
    const float BARENESS_PER_GAP = 3.0;
    const float DEEPEST_RESERVED = 2.2; // depth of tone
    const float DEEPEST_FULLY_RESERVED = 1.4;

    float is_flat = 1.0 - roundness();
    float n_dot_h = dot(s.normal, normalize(u_light_view + s.to_eye));
    float shine = n_dot_h + HIGHLIGHT_JITTER * water.fine.z - FLAT_FACE_PENALTY * is_flat - shadow;
    float in_highlight = step(1.0 - HIGHLIGHT_SIZE * s_watercolor_gaps, shine) * step(LEAST_SHININESS, shininess());
    float bareness = min(BARENESS_PER_GAP * s_watercolor_gaps, 1.0);
    return in_highlight * bareness * ease(DEEPEST_RESERVED, DEEPEST_FULLY_RESERVED, depth_of_tone);
}

// The last touches, on dry paper: a glaze in deep hollows, and a dry brush along grooves.
vec3 small_darks(Surface s, vec3 pigment, float hollow, Turbulence water) {
    const vec3 DARK_PAINT = vec3(0.5, 0.58, 0.52);
    const float OWN_SHARE = 0.35;
    const float HOLLOW_START = 0.42;
    const float HOLLOW_FULL = 0.7;
    const float HOLLOW_COAT = 0.35;
    const float ACCENT_COAT = 0.5;
    const float ACCENT_START = 0.25;
    const float ACCENT_FULL = 0.78;
    const float JITTER = 0.1;

    float in_hollow = ease(HOLLOW_START, HOLLOW_FULL, hollow * (1.0 + JITTER * water.fine.y));
    float accent = ease(ACCENT_START, ACCENT_FULL, relief_accent(s) * (1.0 + JITTER * water.fine.z));
    return (DARK_PAINT + OWN_SHARE * pigment) * (HOLLOW_COAT * in_hollow + ACCENT_COAT * accent);
}

void main() {
    const float CROWD_THINNING = 0.4; // a busy place is painted thinly, or it would be mud
    const float MUD_START = 0.3;
    const float SKIN_LIGHT = 0.22; // faces stay light

    Surface s = material_drawn_surface();
#ifdef COLOURLESS
    s.base = s_watercolor_pigment;
#endif
    Turbulence water = turbulence_at(v_position_rest);
    Study study = study_at(gl_FragCoord.xy);
    float hollow = study.hollow * (1.0 - max(material_glow(), skin_likeness(s.base)));
    float light = painted_light(s, water, hollow);
    Washes washes = washes_for(light + SKIN_LIGHT * skin_likeness(s.base), water);

    vec3 pigment = pigment_for(s.base);
    float depth_of_tone = grey_of(pigment);
    pigment = separated(pigment, water) + dirty_water(s, depth_of_tone);

    vec3 absorbance = pigment * pigment_amount(s.normal, light, washes, depth_of_tone) + glazes(washes, water);
    absorbance = absorbance * unevenness(water) + small_darks(s, pigment, hollow, water);
    absorbance *= s_watercolor_strength * (1.0 - CROWD_THINNING * study.crowding * ease(MUD_START, 1.0, grey_of(absorbance)));
    absorbance *= 1.0 - reserved_highlight(s, water, washes.shadow, depth_of_tone);
#ifdef AS_COLOURS // the first wash alone, as it is in full light
    absorbance = s_watercolor_strength * pigment * pigment_amount(s.normal, 1.0, Washes(0.0, 0.0, 0.0), depth_of_tone) * unevenness(water);
#endif
    write_layers(s, paint(s, exp(-absorbance)));
}
