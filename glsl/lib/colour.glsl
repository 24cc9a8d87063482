float grey_of(vec3 colour) {
    const vec3 REC_709_LUMA = vec3(0.2126, 0.7152, 0.0722);
    return dot(colour, REC_709_LUMA);
}

// Dark enough for a line, but still of the surface's hue.
vec3 darker_shade(vec3 colour) {
    const float SATURATED_SHARE = 0.2; // of the colour's square, which is deeper in hue
    const vec3 PLAIN_SHARE = vec3(0.1, 0.06, 0.08);
    const vec3 DARKEST_INK = vec3(0.045, 0.03, 0.05);
    return colour * colour * SATURATED_SHARE + colour * PLAIN_SHARE + DARKEST_INK;
}
