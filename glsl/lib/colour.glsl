float grey_of(vec3 colour) {
    return dot(colour, vec3(0.2126, 0.7152, 0.0722));
}

// Dark enough for a line, but still of the surface's hue.
vec3 darker_shade(vec3 colour) {
    return colour * colour * 0.2 + colour * vec3(0.1, 0.06, 0.08) + vec3(0.045, 0.03, 0.05);
}
