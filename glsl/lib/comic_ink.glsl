#include "lib/outlines.glsl"
#include "lib/colour.glsl"

// For a line that belongs to the surface at `owner_px`.
vec4 ink(vec2 owner_px) {
    const float LEAST_ALPHA = 0.01;
    vec4 owner = fetch(u_shaded, owner_px);
    vec3 shade = darker_shade(owner.rgb / max(owner.a, LEAST_ALPHA));
    return vec4(s_comic_outline_colour == INK_SHADE ? shade : vec3(0.0), 1.0);
}
