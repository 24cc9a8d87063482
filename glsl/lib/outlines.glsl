// Silhouettes, creases and borders between materials, found in what lib/layers.glsl wrote.
#include "lib/edges.glsl"

uniform sampler2D u_shaded;
uniform sampler2D u_depth;
uniform sampler2D u_facing;

bool is_hair(vec4 facing) {
    return facing.a > 0.999;
}

// `step_limit` is in radii for a framed model. Closer up, smaller steps are outlined too.
Edge silhouette(int detector, vec2 at, float width, float step_limit) {
    float closeness = min(1.0, u_half_size.y * (s_camera_ortho ? 1.0 : fetch(u_depth, at).r));
    // Within a coat every strand is a step, and only the large ones are wanted.
    float limit = step_limit * closeness + (s_hair_show ? 2.2 * s_hair_length : 0.0);
    return find_edge(detector, u_depth, at, 0.5 * width, 4.0 * limit);
}

// A bend on one side that the other side does not share is a crease, and not a tight curve.
float inner_pair(vec2 at, vec4 middle, vec2 offset) {
    vec4 a = fetch(u_facing, at + offset);
    vec4 b = fetch(u_facing, at - offset);
    // Hair and glossy details get no line.
    if (min(a.a, b.a) == 0.0 || max(a.a, b.a) > 0.999) return 0.0;
    float to_a = distance(a.xyz, middle.xyz);
    float to_b = distance(b.xyz, middle.xyz);
    return max(ease(0.15, 0.19, max(to_a, to_b) - 2.0 * min(to_a, to_b)), float(a.a != b.a));
}

// Near a silhouette, that has its own line, so none is drawn.
float inner_line(vec2 at, float width, Edge silhouette_here) {
    float radius_px = 0.5 * width * u_px_per_point;
    vec4 middle = fetch(u_facing, at);
    float reach = max(radius_px, 0.75);
    float found = inner_pair(at, middle, reach * vec2(1.0, 0.0));
    found = max(found, inner_pair(at, middle, reach * vec2(0.5, 0.866)));
    found = max(found, inner_pair(at, middle, reach * vec2(-0.5, 0.866)));
    // A line too thin to draw fades instead.
    return is_hair(middle) || silhouette_here.relief > 0.05 ? 0.0 : found * min(radius_px / 0.75, 1.0);
}
