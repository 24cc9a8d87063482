// Scale and twist (Maricevic 2010), within model space. src/camera/deform.rs is the same for the CPU.

uniform mat3 u_to_upright;

#ifdef DEFORMED
uniform float u_twist;

// The blend of the rotations by +angle and -angle about x, the second's weight being |x|.
mat3 twisting(float x) {
    float c = cos(u_twist);
    float s = sin(u_twist) * (1.0 - 2.0 * min(abs(x), 1.0));
    return mat3(1.0, 0.0, 0.0, 0.0, c, s, 0.0, -s, c);
}

vec3 deformed(vec3 position) {
    vec3 upright = u_to_upright * position;
    return (twisting(upright.x) * upright * s_deform_scale) * u_to_upright;
}

// Of the twist, in upright space.
mat3 slopes_at(vec3 position) {
    vec3 upright = u_to_upright * position;
    mat3 slopes = twisting(upright.x);
    slopes[0].yz = -2.0 * sign(upright.x) * sin(u_twist) * vec2(-upright.z, upright.y);
    return slopes;
}

vec3 deformed_tangent(vec3 position, vec3 tangent) {
    return normalize((slopes_at(position) * (u_to_upright * tangent) * s_deform_scale) * u_to_upright);
}

vec3 deformed_normal(vec3 position, vec3 normal) {
    return normalize(((u_to_upright * normal) * inverse(slopes_at(position)) / s_deform_scale) * u_to_upright);
}
#else
#define deformed(position) (position)
#define deformed_tangent(position, tangent) (tangent)
#define deformed_normal(position, normal) (normal)
#endif
