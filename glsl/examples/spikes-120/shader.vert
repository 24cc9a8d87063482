#version 120
// The geometry shader works in view space, and projects what it makes.

void main() {
    gl_FrontColor = gl_Color;
    gl_Position = gl_ModelViewMatrix * gl_Vertex;
}
