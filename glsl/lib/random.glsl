// The PCG hash (O'Neill 2014; Jarzynski and Olano 2020).
uint pcg(uint value) {
    const uint LCG_MULTIPLIER = 747796405u;
    const uint LCG_INCREMENT = 2891336453u;
    const uint OUTPUT_MULTIPLIER = 277803737u;
    uint state = value * LCG_MULTIPLIER + LCG_INCREMENT;
    uint word = ((state >> ((state >> 28u) + 4u)) ^ state) * OUTPUT_MULTIPLIER;
    return (word >> 22u) ^ word;
}

// A stream of numbers in [0, 1) that depends only on `key` and the seed.
uint random_stream(uint key) {
    return pcg(key ^ pcg(uint(s_seed)));
}

float next_random(inout uint stream) {
    const float FRACTION_STEPS = 16777216.0; // 2^24, since a float holds 24 bits exactly
    stream = pcg(stream);
    return float(stream >> 8u) / FRACTION_STEPS;
}
