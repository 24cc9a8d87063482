#version 330 core
#include "lib/frame.glsl"

in vec3 v_weights;
out vec4 colour;

const float LEAST_SQUARED_SLOPE = 1e-20;

void main() {
    vec3 dx = dFdx(v_weights);
    vec3 dy = dFdy(v_weights);
    vec3 to_sides_px = v_weights * inversesqrt(dx * dx + dy * dy + LEAST_SQUARED_SLOPE);
    float to_edge_px = min(to_sides_px.x, min(to_sides_px.y, to_sides_px.z));
    float width_px = s_wireframe_width * u_px_per_point;
    // A line thinner than a px fades instead.
    float cover = clamp(max(width_px, 1.0) / 2.0 + 0.5 - to_edge_px, 0.0, 1.0) * min(width_px, 1.0);
    colour = vec4(s_wireframe_colour, 1.0) * cover;
}
