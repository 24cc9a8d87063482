#version 330 core
// Shows the picture in the window, with a chequer where it is transparent.

uniform sampler2D u_picture;

in vec2 v_target;
out vec4 colour;

const int SQUARE_SIDE_PX = 12;
const float LIGHT_SQUARE = 0.92;
const float DARK_SQUARE = 0.82;

void main() {
    ivec2 square = ivec2(gl_FragCoord.xy) / SQUARE_SIDE_PX;
    float chequer = ((square.x ^ square.y) & 1) == 0 ? LIGHT_SQUARE : DARK_SQUARE;
    vec4 picture = texture(u_picture, v_target);
    colour = vec4(picture.rgb + (1.0 - picture.a) * chequer, 1.0);
}
