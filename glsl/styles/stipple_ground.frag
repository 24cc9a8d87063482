#version 330 core
// The shadow on the ground, as dots: at most one in each cell of a grid.
#include "lib/ground.glsl"
#include "lib/random.glsl"

void main() {
    const float CELL_POINTS = 3.0;
    const float DOT_RADIUS = 0.27; // as a share of the cell
    const int CELL_BIAS = 16384; // makes the cells' numbers positive, for the hash

    float side = CELL_POINTS * s_hatch_scale;
    vec2 place = picture_point(gl_FragCoord.xy) / side;
    uvec2 cell = uvec2(ivec2(floor(place)) + CELL_BIAS);
    uint stream = random_stream(cell.x << 15u | cell.y);
    float x = next_random(stream);
    float y = next_random(stream);
    vec2 centre = floor(place) + mix(vec2(DOT_RADIUS), vec2(1.0 - DOT_RADIUS), vec2(x, y));
    float shade = ground_shade(centre * side);
    float cover = clamp((DOT_RADIUS - distance(place, centre)) * side * u_px_per_point + 0.5, 0.0, 1.0);
    colour = vec4(s_lines_colour, 1.0) * cover * float(next_random(stream) < shade * sqrt(shade));
}
