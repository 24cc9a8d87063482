// The three directions of a pencil's hatching.
vec2 heading(int layer) {
    float angle = radians(s_pencil_angle + (layer == 0 ? 0.0 : layer == 1 ? -24.0 : 68.0));
    return vec2(cos(angle), sin(angle));
}
