#version 330 core
// The depth and the normal that the study is made from: those of the reference picture, at fewer samples.
#include "lib/frame.glsl"

uniform sampler2D u_depth;
uniform sampler2D u_facing;
uniform vec4 u_reference_placing; // the size in samples of its whole picture, and where in that its first sample is

layout(location = 0) out float depth;
layout(location = 1) out vec4 facing;

void main() {
    const float LEAST_COSINE = 0.2; // a steeper plane is not followed all the way

    vec2 wanted = gl_FragCoord.xy / u_size_px * u_reference_placing.xy;
    ivec2 nearest = clamp(ivec2(wanted - u_reference_placing.zw), ivec2(0), textureSize(u_depth, 0) - 1);
    depth = texelFetch(u_depth, nearest, 0).r;
    facing = texelFetch(u_facing, nearest, 0);
    // Along the surface to the middle of this px. Without that, a slanting plane would be rough with false hollows.
    vec2 across = (wanted / u_reference_placing.xy * 2.0 - 1.0) * u_half_size;
    vec2 aside = (fract(wanted) - 0.5) / u_reference_placing.xy * 2.0 * u_half_size * (s_camera_ortho ? 1.0 : depth);
    vec3 normal = facing.xyz * 2.0 - 1.0;
    float cosine = s_camera_ortho ? normal.z : normal.z - dot(normal.xy, across);
    depth += facing.a * dot(normal.xy, aside) / max(cosine, LEAST_COSINE);
}
