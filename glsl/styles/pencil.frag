#version 330 core
// What the pencil has to show. Red: shade, 0 in full light. Green: the darkness of the model's own colour.
// Blue: graphite that is drawn just here, as a strand of hair is.
#include "lib/layers.glsl"
#include "lib/shadow.glsl"
#include "lib/reflection.glsl"
#include "lib/colour.glsl"

uniform bool u_is_even; // one colour all over is left as the white of the paper

void main() {
    Surface s = surface();
    float own = u_is_even ? 0.0 : 1.0 - grey_of(s.base);
    float t = dot(s.normal, u_light_view);
#if s_pencil_layered
    // A draughtsman's order of tones: light, half-tone, core shadow, and light thrown back beyond it.
    float shade = 0.85 * ease(0.85, -0.2, t) - 0.22 * ease(-0.3, -0.85, t);
    shade = mix(max(shade, 0.66), shade, unshadowed(s));
    shade += 0.16 * pow(1.0 - abs(dot(s.normal, s.to_eye)), 2.0);
    own *= 1.0 - 0.45 * ease(0.55, 1.0, t) * ease(0.75, 0.5, own);
#else
    float shade = 1.0 - max(t, 0.0) * unshadowed(s) - 0.3 * phong_32(s.normal, u_light_view, s.to_eye);
#endif

    float stroke = 0.0;
#ifdef HAIR
    // Only some strands are drawn, and more of them in shadow.
    float chosen = step(fract(v_colour.a * 7.0), 0.03 + 0.16 * shade + 0.4 * own * own);
    stroke = max(coat_outline(s), chosen * (0.5 + 0.4 * shade)) * ease(1.0, 0.3, abs(v_uv.x));
    shade *= 0.6;
#endif
    write_layers(s, paint(s, vec3(shade, own, stroke)));
}
