#version 330 core
// Lets through the pixels of the right eye, which marks them in the stencil buffer.

uniform vec2 u_phase; // whether the target's first column and first row are odd ones of the screen

void main() {
    ivec2 is_odd = ivec2(gl_FragCoord.xy + u_phase) & 1;
    int mark = s_stereo_mode == STEREO_MODE_ROWS ? is_odd.y : s_stereo_mode == STEREO_MODE_COLUMNS ? is_odd.x : is_odd.x ^ is_odd.y;
    if ((mark == 1) == s_stereo_parity) discard;
}
