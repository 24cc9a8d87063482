// The PCG hash (O'Neill 2014; Jarzynski and Olano 2020).
uint pcg(uint value) {
    uint state = value * 747796405u + 2891336453u;
    uint word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    return (word >> 22u) ^ word;
}

// A stream of numbers in [0, 1) that depends only on `key` and the seed.
uint random_stream(uint key) {
    return pcg(key ^ pcg(uint(s_seed)));
}

float next_random(inout uint stream) {
    stream = pcg(stream);
    return float(stream >> 8u) / 16777216.0;
}
