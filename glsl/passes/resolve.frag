#version 330 core
// The mean of each pixel's samples. They are premultiplied, so a transparent picture gets no fringe.

uniform sampler2D u_samples;
uniform int u_factor;
uniform vec2 u_offset; // in pixels: the margin of a tile

out vec4 colour;

void main() {
#ifdef TWO_BY_TWO
    // One filtered lookup at the corner that the four share.
    colour = textureLod(u_samples, 2.0 * (gl_FragCoord.xy + u_offset) / vec2(textureSize(u_samples, 0)), 0.0);
#else
    ivec2 corner = ivec2(gl_FragCoord.xy + u_offset) * u_factor;
    vec4 sum = vec4(0.0);
    for (int y = 0; y < u_factor; y++) {
        for (int x = 0; x < u_factor; x++) {
            sum += texelFetch(u_samples, corner + ivec2(x, y), 0);
        }
    }
    colour = sum / float(u_factor * u_factor);
#endif
}
