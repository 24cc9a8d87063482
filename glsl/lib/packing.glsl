// GLSL 3.30 has no packUnorm4x8.

uint pack_bytes(vec4 unit) {
    uvec4 bytes = uvec4(clamp(unit, 0.0, 1.0) * 255.0 + 0.5);
    return bytes.x | bytes.y << 8u | bytes.z << 16u | bytes.w << 24u;
}

vec4 unpack_bytes(uint word) {
    return vec4(uvec4(word, word >> 8u, word >> 16u, word >> 24u) & 255u) / 255.0;
}

const uint LOW_HALF = 0xffffu;

// Keeps numbers from -1 to 1 in the bits of other floats, which lose less than a hundredth by it.
uvec3 with_low_halves(uvec3 bits, vec3 numbers) {
    return bits & ~LOW_HALF | uvec3(clamp(numbers * 0.5 + 0.5, 0.0, 1.0) * float(LOW_HALF));
}

vec3 from_low_halves(uvec3 bits) {
    return vec3(bits & LOW_HALF) / float(LOW_HALF) * 2.0 - 1.0;
}
