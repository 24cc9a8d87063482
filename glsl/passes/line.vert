#version 330 core

layout(location = 0) in vec3 a_position_view;
layout(location = 1) in vec3 a_pen; // width and distance travelled, in points; slack, in radii
layout(location = 2) in vec2 a_tremor;

out vec3 g_pen;
out vec2 g_tremor;

void main() {
    gl_Position = vec4(a_position_view, 1.0);
    g_pen = a_pen;
    g_tremor = a_tremor;
}
