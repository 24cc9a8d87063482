// GLSL 3.30 has no packUnorm4x8.

uint pack_bytes(vec4 unit) {
    uvec4 bytes = uvec4(clamp(unit, 0.0, 1.0) * 255.0 + 0.5);
    return bytes.x | bytes.y << 8u | bytes.z << 16u | bytes.w << 24u;
}

vec4 unpack_bytes(uint word) {
    return vec4(uvec4(word, word >> 8u, word >> 16u, word >> 24u) & 255u) / 255.0;
}
