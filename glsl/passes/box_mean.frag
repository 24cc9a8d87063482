#version 330 core
// The mean of `u_width` by `u_width` texels. The texture's own sampler says what lies beyond its border.

uniform sampler2D u_image;
uniform int u_width;

out vec4 colour;

void main() {
    vec2 size = vec2(textureSize(u_image, 0));
    vec2 corner = gl_FragCoord.xy - float(u_width / 2);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < u_width * u_width; i++) {
        sum += textureLod(u_image, (corner + vec2(i % u_width, i / u_width)) / size, 0.0);
    }
    colour = sum / float(u_width * u_width);
}
