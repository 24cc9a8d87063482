// A step that is one px wide on the picture, however steep `value` is there.
float crisp_step(float limit, float value) {
    return clamp((value - limit) / max(fwidth(value), 1e-5) + 0.5, 0.0, 1.0);
}
