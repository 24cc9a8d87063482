#version 330 core

layout(location = 0) in vec3 a_position_view;
layout(location = 1) in vec3 a_pen; // the width in points, and the heading in the picture

out vec3 g_pen;

void main() {
    gl_Position = vec4(a_position_view, 1.0);
    g_pen = a_pen;
}
