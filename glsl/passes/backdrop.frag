#version 330 core
#include "lib/frame.glsl"
#include "lib/environment.glsl"

out vec4 colour;

void main() {
    // Never narrower than a wide-angle lens, or only a blurred speck of the environment would show.
    float half_height = s_camera_ortho ? 0.6 : max(u_half_size.y, 0.6);
    colour = vec4(environment(vec3(picture_point(gl_FragCoord.xy) / 360.0 * half_height, -1.0)), 1.0);
}
