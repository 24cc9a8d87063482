// Where a sheet's marks are read. On a posed model (TRAVELLING) they go with the body, and do not slide over it.
#include "lib/frame.glsl"

#ifdef TRAVELLING
uniform vec2 u_whole_travel; // in points
uniform sampler2D u_patch_travels;
uniform sampler2D u_rest; // the G-buffer's place at rest
#endif

// For marks that must be smooth across the outline. Each tracing has others.
vec2 point_on_the_whole(vec2 point) {
    const vec2 TRACING_OFFSET = vec2(173.0, 311.0);
#ifdef TRAVELLING
    point -= u_whole_travel;
#endif
    return point + TRACING_OFFSET * u_tracing;
}

// From there to where this px is on its own patch of the body, in points.
vec2 step_to_the_patch() {
#if defined(TRAVELLING) && defined(PATCHES)
    const float CELLS = 8.0; // as in src/passes/media/travel.rs
    const float STEPS_PER_POINT = 16.0;
    const float STORED_ZERO = 32768.0;

    vec4 rest = fetch(u_rest, gl_FragCoord.xy);
    vec3 cell = min(floor(rest.xyz * CELLS), CELLS - 1.0);
    vec4 bytes = 255.0 * texelFetch(u_patch_travels, ivec2(cell.x + CELLS * cell.y, cell.z), 0);
    vec2 travel = (256.0 * bytes.xz + bytes.yw - STORED_ZERO) / STEPS_PER_POINT;
    return rest.a > 0.5 ? u_whole_travel - travel : vec2(0.0);
#else
    return vec2(0.0);
#endif
}
