#version 330 core
// The procedural texture, lit, and raised where it is light.
#include "lib/surface.glsl"
#include "lib/reflection.glsl"
#include "lib/colour.glsl"

out vec4 colour;

const float DEEPEST_PIT = 0.1; // as a share of one repeat of the texture
const float AMBIENT = 0.42;
const float DIFFUSE = 0.72;
const float SPECULAR = 0.3;
const float SHININESS = 24.0;

// Mikkelsen 2010: bump mapping from derivatives alone.
vec3 bumped(vec3 normal, float height) {
    const float TINY = 1e-20; // keeps normalize() away from 0
    vec3 right = dFdx(v_position_view);
    vec3 up = dFdy(v_position_view);
    float area = dot(right, cross(up, normal));
    vec3 slope = dFdx(height) * cross(up, normal) + dFdy(height) * cross(normal, right);
    return normalize(abs(area) * normal - sign(area) * slope + TINY);
}

void main() {
    Surface s = surface();
    float darkness = 1.0 - grey_of(s.base);
    float height = -DEEPEST_PIT * s_cells_relief * darkness * darkness / s_texture_repeat;
    vec3 normal = s_cells_relief > 0.0 ? bumped(s.normal, height) : s.normal;
    float light = AMBIENT + DIFFUSE * lambert(normal, u_light_view);
    vec3 lit = s.base * light + SPECULAR * phong(normal, u_light_view, s.to_eye, SHININESS);
    colour = paint(s, material_lit(s.base, lit));
}
