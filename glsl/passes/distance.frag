#version 330 core
// The depth buffer as distance from the eye, in radii.
#include "lib/frame.glsl"

uniform sampler2D u_depth_buffer;
uniform sampler2D u_glass_depth; // the same texture, if there is no glass
uniform mat4 u_unprojection;

in vec2 v_target;
out float distance_from_eye;

const float FAR_AWAY = 1000.0; // the background's distance; the host has the same constant

void main() {
    float depth = min(fetch(u_depth_buffer, gl_FragCoord.xy).r, fetch(u_glass_depth, gl_FragCoord.xy).r);
    vec4 position = u_unprojection * vec4(vec3(v_target, depth) * 2.0 - 1.0, 1.0);
    distance_from_eye = depth == 1.0 ? FAR_AWAY : distance_to_eye(position.xyz / position.w);
}
