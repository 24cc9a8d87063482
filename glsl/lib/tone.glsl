// The tones that every drawn and painted medium shows in its own marks.
#include "lib/shadow.glsl"
#include "lib/study.glsl"
#include "lib/colour.glsl"

uniform float u_paper_grey; // the model's grey that is left as bare paper
uniform float u_markedness; // 1 for a light model, whose dark colours are markings and not masses
uniform float u_terminator_shift; // from src/passes/light/terminator.rs
#ifdef MODEL_IS_EVEN // one colour all over is left as bare paper too
#define IS_EVEN true
#else
#define IS_EVEN false
#endif

// N.L as an artist has it: with the border of the shadows placed, and with only the broad folds of a normal map.
float placed_light(Surface s) {
    const vec2 MAP_SHARES = vec2(0.3, 1.0); // of a weave, which would chop shadows into specks, and of a bold fold
    const vec2 TILT_COSINES = vec2(0.92, 0.72); // at which it is each
    const float STEEPENING = 0.7;
#ifdef NORMAL_MAP
    float boldness = ease(TILT_COSINES.x, TILT_COSINES.y, dot(material_here.plain_normal, s.normal));
    s.normal = normalize(mix(material_here.plain_normal, s.normal, mix(MAP_SHARES.x, MAP_SHARES.y, boldness)));
#endif
    // What faces the light stays lit.
    float span = 1.0 - STEEPENING * max(u_terminator_shift, 0.0);
    return material_light((dot(s.normal, u_light_view) - u_terminator_shift) / span);
}

// How deep in a small groove this px is, from 0 to about 1.
float relief_accent(Surface s) {
    const float GAIN = 8.0;
    const float WITH_COLOURS = 0.42; // a model's own colours tell much of its detail already
    const float MAP_WEIGHT = 0.25;
    const float MOST_FROM_MAP = 0.05; // so that a map alone shades, and never blots
    float relief = 0.0;
#ifdef RELIEF
    relief = is_front() ? v_relief : 0.0;
#ifdef NORMAL_MAP
    relief += clamp(MAP_WEIGHT * dot(material_here.plain_normal - s.normal, s.to_eye), -MOST_FROM_MAP, MOST_FROM_MAP);
#endif
#endif
    return s_tone_relief * GAIN * relief * (IS_EVEN ? 1.0 : WITH_COLOURS);
}

// 1 on a curved surface, and 0 on a flat face.
float roundness() {
#ifdef TRANSMISSIVE
    const float LEAST_CURVATURE = 5.0; // a highlight would blot out a gently bent pane
#else
    const float LEAST_CURVATURE = 0.25; // per radius
#endif
    return step(LEAST_CURVATURE, length(fwidth(material_here.plain_normal)) / px_size_at(v_position_view));
}

// From 0 for a matt material, or one that the file says nothing of, to 1 for a wet one.
float shininess() {
    const vec2 MATT = vec2(0.2, 30.0); // the highlight's strength and exponent
    const vec2 SHINY = vec2(0.55, 110.0);
#if defined(HAIR) || defined(SPIKES) || defined(SHEEN) || defined(MODEL_IS_MATT)
    return 0.0;
#else
    vec2 shares = smoothstep(MATT, SHINY, material_gloss());
    return shares.x * shares.y;
#endif
}

// The darkness of the model's own colour beside its lightest, from 0 to 1.
float own_darkness(vec3 base) {
    return IS_EVEN ? 0.0 : min(s_tone_colours * max(1.0 - grey_of(base) / u_paper_grey, 0.0), 1.0);
}

// 1 for the colour of skin, of any depth: a dull orange.
float skin_likeness(vec3 base) {
    const vec2 GREENS = vec2(0.52, 0.64); // as shares of the red
    const vec2 BLUES = vec2(0.36, 0.48);
    const vec2 GREYS = vec2(0.93, 0.85);
    vec3 shares = base / max(base.r, 1e-3);
    float is_warm = ease(GREYS.x, GREYS.y, max(shares.g, shares.b));
    return IS_EVEN ? 0.0 : is_warm * ease(GREENS.x, GREENS.y, shares.g) * ease(BLUES.x, BLUES.y, shares.b);
}

// A draughtsman's order of tones: light, half-tone, core shadow, and light thrown back beyond it.
float form_shade(Surface s, float n_dot_l) {
    const float CORE_SHADE = 0.6;
    const float SHADE_START = 0.6; // N.L
    const float SHADE_FULL = -0.25;
    const float BOUNCE_LIGHT = 0.2;
    const float BOUNCE_START = -0.3;
    const float BOUNCE_FULL = -0.85;
    const float CAST_SHADE = 0.44;
    const float CONTOUR_SHADE = 0.14; // where the surface turns from the eye
    const float CONTOUR_IN_SHADE = 0.5; // so that the form still shows within a shadow

    float shade = CORE_SHADE * ease(SHADE_START, SHADE_FULL, n_dot_l);
    shade -= BOUNCE_LIGHT * ease(BOUNCE_START, BOUNCE_FULL, n_dot_l);
    shade = mix(max(shade, CAST_SHADE), shade, unshadowed(s));
    float slant = 1.0 - abs(dot(s.normal, s.to_eye));
    return shade + (CONTOUR_SHADE + CONTOUR_IN_SHADE * shade) * slant * slant;
}

// For a drawing in one colour: 0 for bare paper, and 1 only in a crevice. A dark material is a mid-tone whose lit
// planes are nearly bare. Crowded lines are a tone already, and take the place of up to `crowd_share` of it.
float drawn_tone(Surface s, Study study, float crowd_share) {
    const float OWN_IN_LIGHT = 0.26;
    const float OWN_IN_HALF_TONE = 0.5;
    const float LIGHT_START = 0.35; // N.L
    const float LIGHT_FULL = 0.85;
    const float DARKEST_OPEN_TONE = 0.85;
    const float SKIN_LIGHTENING = 0.72;
    const float HOLLOW_TONE = 0.48;
    const float WHITE_SHADE = 0.66;
    const float WHITE_END = 0.3; // of the own darkness
    const float BLACK_TONE = 0.3;
    const float BLACK_START = 0.5;
    const float MARKING_TONE = 0.75;

    float n_dot_l = placed_light(s);
    float shade = form_shade(s, n_dot_l);
    float dark = ease(0.0, 1.0, own_darkness(s.base));
    float own = dark * mix(OWN_IN_HALF_TONE, OWN_IN_LIGHT, ease(LIGHT_START, LIGHT_FULL, n_dot_l));
    // White stays lighter in shadow than what is beside it, and black stays darker in the light.
    if (!IS_EVEN) shade *= mix(WHITE_SHADE, 1.0, ease(0.0, WHITE_END, own_darkness(s.base)));
    own += BLACK_TONE * ease(BLACK_START, 1.0, dark);
    float tone = shade + own * (1.0 - shade / DARKEST_OPEN_TONE);
    tone += HOLLOW_TONE * study.hollow * (1.0 - tone) * (1.0 - material_glow());
    tone *= (1.0 - SKIN_LIGHTENING * skin_likeness(s.base)) * (1.0 - crowd_share * study.crowding);
    tone = mix(tone, 1.0, MARKING_TONE * u_markedness * dark * dark);
#if defined(TRANSMISSIVE) || defined(BLENDED) && !defined(SOLID_PART)
    const float GLASS_SHARE = 0.2; // shading would bury what is behind it
    const float FADING_START = 0.5; // of the opacity, so that what fades out has no step in it
    tone *= mix(GLASS_SHARE, 1.0, ease(FADING_START, 1.0, s.opacity));
#endif
    return tone;
}
