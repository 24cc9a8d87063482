// The four directions of a pencil's hatching, an eighth of a turn apart.
vec2 heading(int layer) {
    float angle = radians(s_pencil_angle + 45.0 * float(layer));
    return vec2(cos(angle), sin(angle));
}
