// The procedural texture, if there is one (PATTERN).

#ifdef PATTERN
uniform sampler2D u_pattern;
uniform bool u_has_uvs;

#ifdef AT_ROOT_LEVEL
#define READ_PATTERN(at) textureLod(u_pattern, (at) * s_texture_repeat, 0.0).rgb
#else
#define READ_PATTERN(at) texture(u_pattern, (at) * s_texture_repeat).rgb
#endif

vec3 patterned(vec3 own, vec3 position, vec3 normal, vec2 uv) {
    // Projected from three sides, with narrow blends so that little of the pattern is doubled.
    vec3 weights = pow(abs(normalize(normal + 1e-6)) + 1e-6, vec3(14.0));
    bool by_uv = u_has_uvs && !s_texture_project;
    weights = by_uv ? vec3(0.0, 0.0, 1.0) : weights / dot(weights, vec3(1.0));
    vec3 found = weights.x * READ_PATTERN(position.zy + 0.3) + weights.y * READ_PATTERN(position.xz + 0.6)
        + weights.z * READ_PATTERN(by_uv ? 2.0 * uv : position.xy);
    return s_texture_mixing == MIXING_REPLACE ? found : own * (0.3 + 0.95 * found);
}
#else
#define patterned(own, position, normal, uv) (own)
#endif
