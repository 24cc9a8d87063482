#version 330 core
// For red and cyan glasses. The left eye gives its grey, so that red and blue things are seen by both eyes.

uniform sampler2D u_left;
uniform sampler2D u_right;

out vec4 colour;

const vec3 REC_601_LUMA = vec3(0.3, 0.59, 0.11);

void main() {
    vec4 left = texelFetch(u_left, ivec2(gl_FragCoord.xy), 0);
    vec4 right = texelFetch(u_right, ivec2(gl_FragCoord.xy), 0);
    colour = vec4(dot(left.rgb, REC_601_LUMA), right.gb, max(left.a, right.a));
}
