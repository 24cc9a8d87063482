#version 330 core
// Lets through the pixels of the right eye, which marks them in the stencil buffer.

uniform vec2 u_phase; // whether the target's first column and first row are odd ones of the screen

int parity_of(ivec2 is_odd) {
    if (s_stereo_mode == STEREO_MODE_ROWS) return is_odd.y;
    if (s_stereo_mode == STEREO_MODE_COLUMNS) return is_odd.x;
    return is_odd.x ^ is_odd.y;
}

void main() {
    ivec2 is_odd = ivec2(gl_FragCoord.xy + u_phase) & 1;
    if ((parity_of(is_odd) == 1) == s_stereo_parity) discard;
}
