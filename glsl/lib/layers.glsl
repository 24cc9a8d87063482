// The outputs of a first pass whose second looks for outlines (lib/outlines.glsl).
#include "lib/surface.glsl"

layout(location = 0) out vec4 shaded;
layout(location = 1) out float depth;
layout(location = 2) out vec4 facing; // the normal, and the material's number over 255

void write_layers(Surface s, vec4 colour) {
    shaded = colour;
    depth = distance_to_eye(v_position_view);
#if defined(HAIR)
    facing = vec4(s.normal * 0.5 + 0.5, 1.0);
#elif defined(SPIKES)
    facing = vec4(s.normal * 0.5 + 0.5, 0.0);
#else
    facing = vec4(s.normal * 0.5 + 0.5, u_material_number / 255.0);
#endif
}
