#version 330 core
// The procedural texture, lit, and raised where it is light.
#include "lib/surface.glsl"
#include "lib/reflection.glsl"
#include "lib/colour.glsl"

out vec4 colour;

// Mikkelsen 2010: bump mapping from derivatives alone.
vec3 bumped(vec3 normal, float height) {
    vec3 right = dFdx(v_position_view);
    vec3 up = dFdy(v_position_view);
    float area = dot(right, cross(up, normal));
    vec3 slope = dFdx(height) * cross(up, normal) + dFdy(height) * cross(normal, right);
    return normalize(abs(area) * normal - sign(area) * slope + 1e-20);
}

void main() {
    Surface s = surface();
    float depth = 1.0 - grey_of(s.base);
    vec3 normal = s_cells_relief > 0.0 ? bumped(s.normal, -0.1 * s_cells_relief * depth * depth / s_texture_repeat) : s.normal;
    float light = 0.42 + 0.72 * lambert(normal, u_light_view);
    colour = paint(s, s.base * light + 0.3 * phong(normal, u_light_view, s.to_eye, 24.0));
}
