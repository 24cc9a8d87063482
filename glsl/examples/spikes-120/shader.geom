#version 120
#extension GL_EXT_geometry_shader4 : enable
#pragma geometry triangles triangle_strip 9
// Raises a pyramid on every triangle.

uniform float height = 1.5; // range 0..6 As a multiple of the triangle's size.

varying out vec3 normal;
varying out float rise;

void corner(vec3 place, vec3 side_normal, float share) {
    normal = side_normal;
    rise = share;
    gl_FrontColor = gl_FrontColorIn[0];
    gl_Position = gl_ProjectionMatrix * vec4(place, 1.0);
    EmitVertex();
}

void main() {
    vec3 a = gl_PositionIn[0].xyz;
    vec3 b = gl_PositionIn[1].xyz;
    vec3 c = gl_PositionIn[2].xyz;
    vec3 up = cross(b - a, c - a);
    vec3 apex = (a + b + c) / 3.0 + height * up * inversesqrt(length(up));
    for (int i = 0; i < gl_VerticesIn; i++) {
        vec3 from = gl_PositionIn[i].xyz;
        vec3 to = gl_PositionIn[i == 2 ? 0 : i + 1].xyz;
        vec3 side_normal = normalize(cross(to - from, apex - from));
        corner(from, side_normal, 0.0);
        corner(to, side_normal, 0.0);
        corner(apex, side_normal, 1.0);
        EndPrimitive();
    }
}
