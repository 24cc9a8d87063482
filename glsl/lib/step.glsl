// A step that is one px wide on the picture, however steep `value` is there.
float crisp_step(float limit, float value) {
    const float LEAST_SLOPE = 1e-5;
    return clamp((value - limit) / max(fwidth(value), LEAST_SLOPE) + 0.5, 0.0, 1.0);
}
