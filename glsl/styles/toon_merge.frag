#version 330 core
// Toon, stage three (Udovicic 2016): black where the Sobel gradient of depth is steep, the shaded colour elsewhere.
#include "lib/edges.glsl"

uniform sampler2D u_shaded;
uniform sampler2D u_depth; // in tens of radii

out vec4 colour;

void main() {
    Edge edge = find_edge(s_toon_detector, u_depth, gl_FragCoord.xy, s_toon_width, s_toon_threshold * s_toon_width);
    bool is_edge = edge.strength > 0.0;
    vec4 shaded = texelFetch(u_shaded, ivec2(gl_FragCoord.xy), 0);

#if s_toon_layer == LAYER_DEPTH
    // Stretched over the model's own depth, from black at the front to white.
    float behind_centre = fetch(u_depth, gl_FragCoord.xy).r * 10.0 - distance_to_eye(u_model_to_view[3].xyz);
    colour = vec4(vec3(clamp(0.6 + 0.55 * behind_centre, 0.0, 1.0)), 1.0) * shaded.a;
#elif s_toon_layer == LAYER_EDGES
    colour = is_edge ? vec4(0.0, 0.0, 0.0, 1.0) : vec4(shaded.a);
#elif s_toon_layer == LAYER_SHADED
    colour = shaded;
#else
    colour = is_edge ? vec4(0.0, 0.0, 0.0, 1.0) : shaded;
#endif
}
