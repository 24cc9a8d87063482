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
    const float BLEND_SHARPNESS = 14.0;
    const float TINY = 1e-6; // keeps normalize() and pow() away from 0
    const float SIDE_OFFSET = 0.3; // so that the three projections show different parts
    const float TOP_OFFSET = 0.6;
    const float UV_SCALE = 2.0; // UVs span 1 where the model spans 2 radii
    const float MULTIPLY_FLOOR = 0.3;
    const float MULTIPLY_GAIN = 0.95;

    // Projected from three sides, with narrow blends so that little of the pattern is doubled.
    vec3 weights = pow(abs(normalize(normal + TINY)) + TINY, vec3(BLEND_SHARPNESS));
    bool by_uv = u_has_uvs && !s_texture_project;
    weights = by_uv ? vec3(0.0, 0.0, 1.0) : weights / dot(weights, vec3(1.0));
    vec3 found = weights.x * READ_PATTERN(position.zy + SIDE_OFFSET)
        + weights.y * READ_PATTERN(position.xz + TOP_OFFSET)
        + weights.z * READ_PATTERN(by_uv ? UV_SCALE * uv : position.xy);
    return s_texture_mixing == MIXING_REPLACE ? found : own * (MULTIPLY_FLOOR + MULTIPLY_GAIN * found);
}
#else
#define patterned(own, position, normal, uv) (own)
#endif
