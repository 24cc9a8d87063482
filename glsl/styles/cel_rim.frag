#version 330 core
// Bands, and ink where the surface has turned too far from the eye (Benda 2016).
#include "lib/cel.glsl"

layout(location = 0) out vec4 colour;
layout(location = 1) out float depth; // for the outline that `cel.rim_even` adds

const vec3 BAND_STARTS = vec3(0.25, 0.5, 0.75); // the diffuse term at which each lighter band begins
const float BAND_RISE = 0.25;
const float LIGHTEST_BAND = 3.0 * BAND_RISE;
const float HIGHLIGHT_SHARE = 0.5;

float rim(Surface s) {
#ifdef HAIR
    return coat_outline(s);
#else
    const float WIDEST_EVEN_RIM = 1.5; // in outline widths
    const float LEAST_SLOPE = 1e-7;

    float n_dot_v = abs(dot(s.normal, s.to_eye));
    // Near the outline of a curved surface, the square of N.V grows in step with the distance from it.
    float squared = n_dot_v * n_dot_v;
    float to_outline_points = squared / max(length(vec2(dFdx(squared), dFdy(squared))), LEAST_SLOPE) / u_px_per_point;
    bool is_near_outline = to_outline_points < WIDEST_EVEN_RIM * s_cel_outline_width;
    return float(n_dot_v < s_cel_rim_limit && (!s_cel_rim_even || is_near_outline));
#endif
}

void main() {
    Surface s = material_drawn_surface();
    float diffuse = max(material_light(dot(s.normal, u_light_view)), 0.0);
    float rises = past(BAND_STARTS.x, diffuse) + past(BAND_STARTS.y, diffuse) + past(BAND_STARTS.z, diffuse);
    vec3 shaded = banded(s, BAND_RISE * rises, LIGHTEST_BAND, HIGHLIGHT_SHARE);
    colour = paint(s, inked(shaded, s_cel_outline == OUTLINE_OWN ? rim(s) : 0.0));
    depth = distance_to_eye(v_position_view);
}
