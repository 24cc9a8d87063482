// Reflection models. n, l and v are unit vectors: the normal, to the light and to the eye.

// Lambert 1760.
float lambert(vec3 n, vec3 l) {
    return max(0.0, dot(n, l));
}

// Faces turned from the light get no highlight. The short ramp hides the cut.
float lit_side(vec3 n, vec3 l) {
    const float RAMP_STEEPNESS = 10.0;
    return clamp(dot(n, l) * RAMP_STEEPNESS, 0.0, 1.0);
}

// Phong 1975.
float phong(vec3 n, vec3 l, vec3 v, float exponent) {
    vec3 mirrored = 2.0 * dot(n, l) * n - l;
    return pow(max(0.0, dot(mirrored, v)), exponent) * lit_side(n, l);
}

// The same with an exponent of 32, which squaring reaches sooner than pow().
float phong_32(vec3 n, vec3 l, vec3 v) {
    const int SQUARINGS = 5;
    float term = max(0.0, dot(2.0 * dot(n, l) * n - l, v));
    for (int i = 0; i < SQUARINGS; i++) term *= term;
    return term * lit_side(n, l);
}

// Blinn 1977.
float blinn(vec3 n, vec3 l, vec3 v, float exponent) {
    return pow(max(0.0, dot(n, normalize(v + l))), exponent) * lit_side(n, l);
}

// Kajiya and Kay 1989, in its half-vector form. t is the strand's unit tangent.
float kajiya_kay(vec3 t, vec3 l, vec3 v, float exponent) {
    float along = dot(t, normalize(v + l));
    return pow(max(0.0, 1.0 - along * along), 0.5 * exponent);
}

// Maricevic 2010: the diffuse and highlight terms of hair and spikes.
vec2 growth_terms(vec3 n, vec3 l, vec3 v) {
    const float GROWTH_SHININESS = 0.8;
    return vec2(lambert(n, l), phong(n, l, v, GROWTH_SHININESS));
}
