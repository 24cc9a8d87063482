#version 330 core
// Faint squares, in the colour of the ink.
#include "lib/frame.glsl"

out vec4 colour;

void main() {
    const float WIDTH_POINTS = 0.6;
    const float LEAST_PIXELS = 0.6;
    const float OPACITY = 0.14;

    vec2 point = picture_point(gl_FragCoord.xy);
    vec2 off_px = abs(point - round(point / s_paper_grid) * s_paper_grid) * u_px_per_point;
    float width_px = max(WIDTH_POINTS * u_px_per_point, LEAST_PIXELS * u_px_per_pixel);
    float cover = clamp(0.5 * max(width_px, 1.0) + 0.5 - min(off_px.x, off_px.y), 0.0, 1.0) * min(width_px, 1.0);
    colour = vec4(s_lines_colour, 1.0) * OPACITY * cover;
}
