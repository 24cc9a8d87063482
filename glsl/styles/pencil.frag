#version 330 core
// What the pencil has to show. Red: shade, 0 in full light. Green: the darkness of the model's own colour.
// Blue: graphite that is drawn just here, as a strand of hair or a published stroke is.
#include "lib/layers.glsl"
#include "lib/shadow.glsl"
#include "lib/reflection.glsl"
#include "lib/colour.glsl"

uniform sampler2D u_strokes;
uniform sampler2D u_dense;
uniform bool u_is_even; // one colour all over is left as the white of the paper

// A draughtsman's order of tones: light, half-tone, core shadow, and light thrown back beyond it.
float modelled_shade(Surface s, float n_dot_l) {
    const float CORE_SHADE = 0.85;
    const float SHADE_START = 0.85; // N.L
    const float SHADE_FULL = -0.2;
    const float BOUNCE_LIGHT = 0.22;
    const float BOUNCE_START = -0.3;
    const float BOUNCE_FULL = -0.85;
    const float CAST_SHADE = 0.66;
    const float CONTOUR_SHADE = 0.16; // where the surface turns from the eye
    const float CONTOUR_EXPONENT = 2.0;

    float shade = CORE_SHADE * ease(SHADE_START, SHADE_FULL, n_dot_l);
    shade -= BOUNCE_LIGHT * ease(BOUNCE_START, BOUNCE_FULL, n_dot_l);
    shade = mix(max(shade, CAST_SHADE), shade, unshadowed(s));
    return shade + CONTOUR_SHADE * pow(1.0 - abs(dot(s.normal, s.to_eye)), CONTOUR_EXPONENT);
}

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

    vec3 at = v_position_model * REPEATS_PER_RADIUS / s_pencil_stroke_size;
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

// Full light bleaches the darkness of the model's own colour, unless that is near black.
float bleached(float own, float n_dot_l) {
    const float BLEACHING = 0.45;
    const float BLEACH_START = 0.55; // N.L
    const float DARKEST_BLEACHED = 0.75;
    const float DARKEST_FULLY_BLEACHED = 0.5;

    float light = ease(BLEACH_START, 1.0, n_dot_l);
    return own * (1.0 - BLEACHING * light * ease(DARKEST_BLEACHED, DARKEST_FULLY_BLEACHED, own));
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
    Surface s = material_drawn_surface();
    float own = u_is_even ? 0.0 : 1.0 - grey_of(s.base);
    float n_dot_l = material_light(dot(s.normal, u_light_view));
#if s_pencil_layered
    float shade = modelled_shade(s, n_dot_l);
    own = bleached(own, n_dot_l);
#else
    float shade = published_shade(s, n_dot_l);
#endif

    float stroke = 0.0;
#ifdef HAIR
    const float HATCHED_SHARE = 0.6; // of a coat's shade; its strands show the rest
    stroke = strand_graphite(s, shade, own);
    shade *= HATCHED_SHARE;
#endif
#if s_pencil_layered
    write_layers(s, paint(s, vec3(shade, own, stroke)));
#else
    write_layers(s, paint(s, vec3(0.0, 0.0, published_graphite(s, shade, own, stroke))));
#endif
}
