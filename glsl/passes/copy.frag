#version 330 core

uniform sampler2D u_image;
uniform vec2 u_offset;

out vec4 colour;

void main() {
    colour = texelFetch(u_image, ivec2(gl_FragCoord.xy + u_offset), 0);
}
