// The three directions of a pencil's hatching.
vec2 heading(int layer) {
    const float SECOND_TURN_DEGREES = -24.0;
    const float THIRD_TURN_DEGREES = 68.0;
    float turn = 0.0;
    if (layer != 0) turn = layer == 1 ? SECOND_TURN_DEGREES : THIRD_TURN_DEGREES;
    float angle = radians(s_pencil_angle + turn);
    return vec2(cos(angle), sin(angle));
}
