uniform sampler2D u_noise;

// Four unrelated clouds about 0, mostly within -1 to 1. Their largest blobs are about 1 across.
vec4 clouds(vec2 at) {
    const float REPEATS_PER_BLOB = 0.25;
    const float CLOUD_SPAN = 4.0; // the texture holds -2 to 2
    return textureLod(u_noise, at * REPEATS_PER_BLOB, 0.0) * CLOUD_SPAN - CLOUD_SPAN / 2.0;
}

// Two slanted projections, so that no face sees both edge on.
vec4 solid_clouds(vec3 at) {
    const vec2 FRONT_SLANT = vec2(0.61, 0.27);
    const vec2 TOP_SLANT = vec2(0.43, -0.71);
    const float TOP_OFFSET = 1.7; // to an unrelated part of the noise
    const float SUM_SCALE = 0.7; // about 1 / sqrt(2), which gives the sum of two clouds the spread of one
    vec4 from_front = clouds(at.xy + at.z * FRONT_SLANT);
    vec4 from_top = clouds(at.zx + at.y * TOP_SLANT + TOP_OFFSET);
    return SUM_SCALE * (from_front + from_top.wzxy);
}
