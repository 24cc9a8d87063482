#version 330 core
// What the pencil has to show. Red: the tone to hatch, 0 in full light. Green: a dark colour, to be shaded densely.
// Blue: graphite that is drawn just here, as an accent, a strand of hair or a published stroke is.
#if s_pencil_layered && !s_pencil_coloured
#define TONE_ONLY
#endif
#include "lib/layers.glsl"
#include "lib/tone.glsl"
#include "lib/reflection.glsl"

uniform sampler2D u_strokes;
uniform sampler2D u_dense;

#if s_pencil_coloured || defined(PATCHES)
layout(location = 3) out vec4 tint; // of the pencil to use
#endif
#ifdef PATCHES
layout(location = 4) out vec4 rest; // the place at rest, from 0 to 1
#endif

// Benda 2016: diffuse light and a highlight.
float published_shade(Surface s, float n_dot_l) {
    const float SPECULAR = 0.3;
    return 1.0 - max(n_dot_l, 0.0) * unshadowed(s) - SPECULAR * phong_32(s.normal, u_light_view, s.to_eye);
}

// A texture of level strokes, projected on the model along its three axes, since many models have no UVs.
float strokes_on_surface(sampler2D strokes, vec3 normal_model) {
    const float REPEATS_PER_RADIUS = 0.45;
    const float BLEND_SHARPNESS = 16.0;
    const float TINY = 1e-6; // keeps pow() away from 0

    vec3 at = v_position_rest * REPEATS_PER_RADIUS / s_pencil_stroke_size;
    float angle = radians(s_pencil_angle);
    mat2 slant = mat2(cos(angle), -sin(angle), sin(angle), cos(angle));
    vec3 found = vec3(texture(strokes, slant * at.zy).r, texture(strokes, slant * at.xz).r, texture(strokes, slant * at.xy).r);
    vec3 weights = pow(abs(normal_model) + TINY, vec3(BLEND_SHARPNESS));
    return dot(found, weights) / dot(weights, vec3(1.0));
}

// Benda 2016: strokes stand in for the diffuse texture, the model's own grey is added, and dense shading takes
// the place of black.
float published_graphite(Surface s, float shade, float own, float strand) {
    const float STROKES_WEIGHT = 0.75;
    const float GREY_WEIGHT = 0.6;
    const float GREY_CONTRAST = 0.7;
    const float DENSE_GRAPHITE = 1.15; // where the texture of dense shading is black

    vec3 normal_model = s.normal * u_normal_to_view;
    float diffuse = STROKES_WEIGHT * strokes_on_surface(u_strokes, normal_model) + GREY_WEIGHT * (1.0 - GREY_CONTRAST * own);
    float light = (1.0 - clamp(shade, 0.0, 1.0)) * diffuse * (1.0 - strand);
    return (DENSE_GRAPHITE - strokes_on_surface(u_dense, normal_model)) * (1.0 - min(light, 1.0));
}

#ifdef HAIR
// Only some strands are drawn, and more of them in shadow.
float strand_graphite(Surface s, float shade, float own) {
    const float RESHUFFLE = 7.0; // makes a second random number from the strand's own
    const float SHARE_IN_LIGHT = 0.03;
    const float SHARE_ADDED_IN_SHADE = 0.16;
    const float SHARE_ADDED_IF_DARK = 0.4;
    const float PRESSURE_IN_LIGHT = 0.5;
    const float PRESSURE_ADDED_IN_SHADE = 0.4;
    const float SOLID_WIDTH = 0.3; // as a share of the strand's

    float share = SHARE_IN_LIGHT + SHARE_ADDED_IN_SHADE * shade + SHARE_ADDED_IF_DARK * own * own;
    float chosen = step(fract(v_colour.a * RESHUFFLE), share);
    float pressure = PRESSURE_IN_LIGHT + PRESSURE_ADDED_IN_SHADE * shade;
    return max(coat_outline(s), chosen * pressure) * ease(1.0, SOLID_WIDTH, abs(v_uv.x));
}
#endif

void main() {
    const float GAP_LIGHTENING = 0.85;
    const float CROWD_LIGHTENING = 0.45;
    const float RELIEF_TONE = 0.25;
    const float ACCENT_START = 0.15;
    const float ACCENT_FULL = 0.9;
    const float ACCENT_GRAPHITE = 0.45;
    const float HATCHED_SHARE = 0.6; // of a coat's shade; its strands show the rest

    Surface s = material_drawn_surface();
    float own = own_darkness(s.base);
    float stroke = 0.0;
#if s_pencil_layered
    Study study = study_at(gl_FragCoord.xy);
    float accent = relief_accent(s);
    float shade = drawn_tone(s, study, CROWD_LIGHTENING) + RELIEF_TONE * clamp(accent, -1.0, 1.0);
    shade *= 1.0 - GAP_LIGHTENING * study.gap;
    stroke = ACCENT_GRAPHITE * ease(ACCENT_START, ACCENT_FULL, accent);
#else
    float shade = published_shade(s, material_light(dot(s.normal, u_light_view)));
#endif
#ifdef HAIR
    stroke = strand_graphite(s, shade, own);
    shade *= HATCHED_SHARE;
#endif
#if s_pencil_coloured || defined(PATCHES)
    tint = vec4(s.base, 1.0);
#endif
#ifdef PATCHES
    rest = vec4(v_position_rest * 0.5 + 0.5, 1.0);
#endif
#if s_pencil_layered
    write_layers(s, paint(s, vec3(shade, 0.0, stroke)));
#else
    write_layers(s, paint(s, vec3(0.0, 0.0, published_graphite(s, shade, own, stroke))));
#endif
}
