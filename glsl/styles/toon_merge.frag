#version 330 core
// Toon, stage three (Udovicic 2016): black where the Sobel gradient of depth is steep, the shaded colour elsewhere.
#define SPARES_SLOPES s_toon_spare_slopes
#include "lib/behind_glass.glsl"

uniform sampler2D u_shaded;
uniform sampler2D u_depth; // in tens of radii

out vec4 colour;

const float RADII_PER_DEPTH_UNIT = 10.0; // as in toon.frag
const vec4 BLACK = vec4(0.0, 0.0, 0.0, 1.0);

// Stretched over the model's own depth, from black at the front to white.
float depth_as_grey() {
    const float GREY_AT_CENTRE = 0.6;
    const float GREY_PER_RADIUS = 0.55;

    float depth_radii = fetch(u_depth, gl_FragCoord.xy).r * RADII_PER_DEPTH_UNIT;
    float behind_centre = depth_radii - distance_to_eye(u_model_to_view[3].xyz);
    return clamp(GREY_AT_CENTRE + GREY_PER_RADIUS * behind_centre, 0.0, 1.0);
}

void main() {
    float threshold = s_toon_threshold * s_toon_width;
    Edge edge = find_edge_in_layers(s_toon_detector, u_depth, gl_FragCoord.xy, s_toon_width, threshold);
    float ink = float(edge.strength > 0.0);
#ifdef GLASS
    // An edge is all or nothing, unless only glass makes it fainter.
    ink *= find_edge(s_toon_detector, u_depth, gl_FragCoord.xy, s_toon_width, threshold).strength > 0.0
        ? 1.0 : through_glass(gl_FragCoord.xy);
#endif
    vec4 shaded = texelFetch(u_shaded, ivec2(gl_FragCoord.xy), 0);

#if s_toon_layer == LAYER_DEPTH
    colour = vec4(vec3(depth_as_grey()), 1.0) * shaded.a;
#elif s_toon_layer == LAYER_EDGES
    colour = mix(vec4(shaded.a), BLACK, ink);
#elif s_toon_layer == LAYER_SHADED
    colour = shaded;
#else
    colour = mix(shaded, BLACK, ink);
#endif
}
