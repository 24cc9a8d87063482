#version 330 core
// The shadow on the ground, as level strokes.
#include "lib/ground.glsl"
#include "lib/pen_strokes.glsl"

void main() {
    const float SPACING = 1.5; // as a share of that on the model
    const vec2 SHADES = vec2(0.08, 0.4); // over which the strokes come in
    const vec2 COVERS = vec2(0.0, 0.24);

    vec2 point = picture_point(gl_FragCoord.xy);
    float shade = ground_shade(point);
    float spacing_px = SPACING * hatching_spacing_px();
    float rate = 1.0 / spacing_px;
    float wanted = (shade - SHADES.x) / (SHADES.y - SHADES.x);
    float ink = pen_strokes(point * u_px_per_point * rate, vec2(rate), spacing_px, wanted, mix(COVERS.x, COVERS.y, shade));
    colour = vec4(s_lines_colour, 1.0) * ink;
}
