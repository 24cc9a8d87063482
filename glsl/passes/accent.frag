#version 330 core

out vec4 colour;

void main() {
    colour = vec4(s_accent_colour, 1.0);
}
