// Turns a photograph into flat areas, for a style that defines FLATTENED. src/mesh/analysis/colour_modes.rs has the method.
#include "lib/colour.glsl"

#if defined(FLATTENED) && !defined(MODEL_IS_EVEN)
// Each column is a colour, and how far from it a colour is the same.
uniform mat4 u_first_modes;
uniform mat4 u_last_modes;
uniform int u_mode_count;

vec3 place_of_colour(vec3 colour) {
    float grey = grey_of(colour);
    return vec3(0.3 * log(grey + 0.12), 0.6 * (colour.rb - grey) / (grey + 0.25));
}

// `tint` is all of the colour but its texture.
vec3 flattened(vec3 own, vec3 tint) {
    const float GRAIN_POINTS = 3.0;
    const vec2 AREA_EDGE = vec2(1.35, 1.0); // in reaches of a mode: where the colour without its grain leaves it
    const vec2 LETTERING = vec2(0.075, 0.04); // how far one texel must stand out from those round it, to be kept
    const float LIGHTENING = 1.35; // a photograph has its shadows in it already

#ifdef TEXTURED
    vec3 calm = tint * texture(u_material_texture, texture_point(v_uv), log2(max(GRAIN_POINTS * u_px_per_point, 1.0))).rgb;
#else
    vec3 calm = own;
#endif
    vec3 place = place_of_colour(calm);
    vec4 nearest = vec4(own, 0.0);
    float reaches = AREA_EDGE.x;
    for (int number = 0; number < u_mode_count; number++) {
        vec4 mode = number < 4 ? u_first_modes[number] : u_last_modes[number - 4];
        float found = distance(place, place_of_colour(mode.rgb)) / mode.a;
        if (found < reaches) {
            nearest = mode;
            reaches = found;
        }
    }
    float gain = u_mode_count > 0 ? LIGHTENING : 1.0;
    const float FLATNESS = 0.85; // a trace of what was there keeps a wide area from looking filled in
    vec3 shown = mix(own, nearest.rgb, FLATNESS * ease(AREA_EDGE.x, AREA_EDGE.y, reaches) * ease(LETTERING.x, LETTERING.y, distance(place, place_of_colour(own))));
    return shown * gain / (1.0 + (gain - 1.0) * max(shown.r, max(shown.g, shown.b)));
}
#endif
