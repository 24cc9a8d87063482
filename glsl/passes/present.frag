#version 330 core
// Shows the picture in the window, with a chequer where it is transparent.

uniform sampler2D u_picture;

in vec2 v_target;
out vec4 colour;

void main() {
    ivec2 square = ivec2(gl_FragCoord.xy) / 12;
    vec4 picture = texture(u_picture, v_target);
    colour = vec4(picture.rgb + (1.0 - picture.a) * (((square.x ^ square.y) & 1) == 0 ? 0.92 : 0.82), 1.0);
}
