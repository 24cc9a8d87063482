uniform sampler2D u_noise;

// Four unrelated clouds about 0, mostly within -1 to 1. Their largest blobs are about 1 across.
vec4 clouds(vec2 at) {
    return textureLod(u_noise, at * 0.25, 0.0) * 4.0 - 2.0;
}

// Two slanted projections, so that no face sees both edge on.
vec4 solid_clouds(vec3 at) {
    return 0.7 * (clouds(at.xy + at.z * vec2(0.61, 0.27)) + clouds(at.zx + at.y * vec2(0.43, -0.71) + 1.7).wzxy);
}
