#version 330 core
#include "lib/frame.glsl"
#include "lib/environment.glsl"

out vec4 colour;

const float WIDE_ANGLE_HALF_HEIGHT = 0.6; // at depth 1
const float HALF_HEIGHT_POINTS = 360.0;

void main() {
    // Never narrower than a wide-angle lens, or only a blurred speck of the environment would show.
    float half_height = s_camera_ortho ? WIDE_ANGLE_HALF_HEIGHT : max(u_half_size.y, WIDE_ANGLE_HALF_HEIGHT);
    vec3 direction_view = vec3(picture_point(gl_FragCoord.xy) / HALF_HEIGHT_POINTS * half_height, -1.0);
    colour = vec4(environment(direction_view), 1.0);
}
