// A vertex as passes/root.vert hands it to the geometry shaders that grow things.
#include "lib/material.glsl"

in Root {
    vec3 position;
    vec3 normal;
    vec2 uv;
    vec3 colour;
    float clearance; // to the nearest part that stays bald
} roots[];

// For a vector that may be zero.
vec3 unit_or(vec3 vector, vec3 fallback) {
    return dot(vector, vector) > 1e-30 ? normalize(vector) : fallback;
}
