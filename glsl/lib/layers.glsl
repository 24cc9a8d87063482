// The G-buffer, for a style whose own passes look for outlines in it (lib/outlines.glsl).
#include "lib/surface.glsl"

layout(location = 0) out vec4 shaded;
layout(location = 1) out float depth;
layout(location = 2) out vec4 facing; // the normal, and the material's number over 255

void write_layers(Surface s, vec4 colour) {
    shaded = colour;
    depth = distance_to_eye(v_position_view);
#ifdef NORMAL_MAP
    // Every stitch and scratch would be outlined as a crease.
    s.normal = material_here.plain_normal;
#endif
#if defined(HAIR)
    facing = vec4(s.normal * 0.5 + 0.5, 1.0);
#elif defined(SPIKES)
    facing = vec4(s.normal * 0.5 + 0.5, 0.0);
#else
    facing = vec4(s.normal * 0.5 + 0.5, u_material_number / 255.0);
#endif
}
