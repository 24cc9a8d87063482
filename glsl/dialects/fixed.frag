#version 120
// Stands in for the fixed pipeline, where an old program has no fragment shader.

void main() {
    gl_FragColor = gl_Color;
}
