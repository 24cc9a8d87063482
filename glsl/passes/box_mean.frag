#version 330 core
// The mean of `u_width` texels in a row or a column. The texture's own sampler says what lies beyond its border.

uniform sampler2D u_image;
uniform int u_width;
uniform vec2 u_step; // one texel across, or one up

out vec4 colour;

void main() {
    vec2 size = vec2(textureSize(u_image, 0));
    vec4 sum = vec4(0.0);
    for (int i = 0; i < u_width; i++) {
        sum += textureLod(u_image, (gl_FragCoord.xy + u_step * float(i - u_width / 2)) / size, 0.0);
    }
    colour = sum / float(u_width);
}
