#version 330 core
// The mean of `u_width` by `u_width` texels of a texture that repeats.

uniform sampler2D u_image;
uniform int u_width;

out vec4 colour;

void main() {
    ivec2 size = textureSize(u_image, 0);
    // Whole turns are added, since % is undefined for negative numbers.
    ivec2 corner = ivec2(gl_FragCoord.xy) - u_width / 2 + u_width * size;
    vec4 sum = vec4(0.0);
    for (int i = 0; i < u_width * u_width; i++) {
        sum += texelFetch(u_image, (corner + ivec2(i % u_width, i / u_width)) % size, 0);
    }
    colour = sum / float(u_width * u_width);
}
