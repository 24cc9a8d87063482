// Hatching along the cuts of slanting, parallel planes through the model (Deussen and others 1999).
//
// The strokes keep one slant over the whole drawing, as a hand's do, and bend with the form. They stay on the surface
// as it turns, and have no seams. A field of curvature directions gave whorls on every face, and patches on every box.
#include "lib/hatching.glsl"
#include "lib/pen_strokes.glsl"

// For a side that faces +z, in upright space: the way that its strokes run, and the normals of their planes and of
// those that cross them. The other three sides have these turned about the upright, so strokes rise to the right on all.
const mat3 PLANES = mat3(0.76, 0.65, 0.0, -0.64, 0.76, 0.1, -0.03, 0.96, 0.28);

mat3 planes_here() {
    const mat2 OFF_THE_DIAGONALS = mat2(0.98, 0.2, -0.2, 0.98); // on which a flat face often lies
    const vec2 LEVEL = vec2(0.9, 0.97); // all that faces up or down by this much is one side

    vec3 normal = u_to_upright * (material_here.plain_normal * u_normal_to_view);
    vec2 facing = OFF_THE_DIAGONALS * normal.xz + vec2(0.0, ease(LEVEL.x, LEVEL.y, abs(normal.y)));
    vec2 side = abs(facing.x) > abs(facing.y) ? vec2(sign(facing.x), 0.0) : vec2(0.0, facing.y < 0.0 ? -1.0 : 1.0);
    return mat3(side.y, 0.0, -side.x, 0.0, 1.0, 0.0, side.x, 0.0, side.y) * PLANES;
}

// Strokes come in one by one, then swell, and then are crossed.
float hatching_ink(Surface s, Shade shade) {
    const vec2 FIRST_TONES = vec2(0.03, 0.18); // over which the strokes come in
    const vec2 CROSSING_TONES = vec2(0.48, 0.64);
    const vec2 COVERS = vec2(0.46, 0.34); // for a tone of 1, and at most
    const float GROOVE_COVER = 0.25; // strokes swell in a groove, until they nearly touch
    const float CROSSING_COVER = 0.55;
    const vec2 SOLID_TONES = vec2(0.8, 0.97); // over which the paper closes
    const float SOLID_COVER = 0.32;
    const float CROSSING_SPACING = 1.1;
    const float LEAST_RATE = 1e-8; // keeps the logarithm finite

    vec3 place = u_to_upright * v_position_rest;
    vec3 right = dFdx(place);
    vec3 up = dFdy(place);
#ifdef WAVERING
    place += mat2x3(right, up) * waver_px();
#endif
    mat3 axes = planes_here();
    vec3 lanes = place * axes;
    vec3 rates = sqrt((right * axes) * (right * axes) + (up * axes) * (up * axes)) + LEAST_RATE;

    float first_wanted = (shade.tone - FIRST_TONES.x) / (FIRST_TONES.y - FIRST_TONES.x);
    float crossing_wanted = (shade.tone - CROSSING_TONES.x) / (CROSSING_TONES.y - CROSSING_TONES.x);
    float cover = min(COVERS.x * shade.tone, COVERS.y) + GROOVE_COVER * shade.groove * min(4.0 * shade.tone, 1.0) + SOLID_COVER * ease(SOLID_TONES.x, SOLID_TONES.y, shade.tone);
    float crossing_cover = CROSSING_COVER * max(shade.tone - CROSSING_TONES.x, 0.0) / (1.0 - CROSSING_TONES.x);
    float first = pen_strokes(lanes.xy, rates.xy, hatching_spacing_px(), first_wanted, cover);
    float second = pen_strokes(lanes.xz, rates.xz, CROSSING_SPACING * hatching_spacing_px(), crossing_wanted, crossing_cover);
    return 1.0 - (1.0 - first) * (1.0 - second);
}

// The strokes run where x is even, and those that cross them where y is.
vec2 hatching_lanes(Surface s) {
    return ((u_to_upright * v_position_rest) * planes_here()).yz;
}
