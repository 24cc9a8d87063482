// Silhouettes, creases and borders between materials, found in what lib/layers.glsl wrote.
#include "lib/behind_glass.glsl"

uniform sampler2D u_shaded;
uniform sampler2D u_depth;
uniform sampler2D u_facing;

bool is_hair(vec4 facing) {
    const float HAIR_MARK = 0.999; // hair writes 1, which is above any material's number
    return facing.a > HAIR_MARK;
}

// `step_limit` is in radii for a framed model. Closer up, smaller steps are outlined too.
Edge silhouette(int detector, vec2 at, float width, float step_limit) {
    const float COAT_DEPTH = 2.2; // in hair lengths; the longest strand is 2
    const float SOBEL_GAIN = 4.0; // what sobel() gives for a step of 1
    float closeness = min(1.0, u_half_size.y * (s_camera_ortho ? 1.0 : fetch(u_depth, at).r));
    // Within a coat every strand is a step, and only the large ones are wanted.
    float limit = step_limit * closeness + (s_hair_show ? COAT_DEPTH * s_hair_length : 0.0);
    return find_edge_in_layers(detector, u_depth, at, 0.5 * width, SOBEL_GAIN * limit);
}

// A bend on one side that the other side does not share is a crease, and not a tight curve.
float inner_pair(sampler2D facings, vec2 at, vec4 middle, vec2 offset) {
    const float CREASE_START = 0.15; // between stored normals, which are half as long as real ones
    const float CREASE_FULL = 0.19;
    const float CURVE_ALLOWANCE = 2.0; // how many times the gentler side's bend a smooth curve may have

    vec4 a = fetch(facings, at + offset);
    vec4 b = fetch(facings, at - offset);
    // Glossy details and hair get no line.
    if (min(a.a, b.a) == 0.0 || is_hair(max(a, b))) return 0.0;
    float to_a = distance(a.xyz, middle.xyz);
    float to_b = distance(b.xyz, middle.xyz);
    float crease = ease(CREASE_START, CREASE_FULL, max(to_a, to_b) - CURVE_ALLOWANCE * min(to_a, to_b));
    float material_border = float(a.a != b.a);
    return max(crease, material_border);
}

float inner_line_in(sampler2D facings, vec2 at, float width) {
    const float LEAST_REACH_PX = 0.75;
    const vec2 SLANTED_AXIS = vec2(0.5, 0.866); // 60 degrees

    float radius_px = 0.5 * width * u_px_per_point;
    vec4 middle = fetch(facings, at);
    float reach = max(radius_px, LEAST_REACH_PX);
    float found = inner_pair(facings, at, middle, reach * vec2(1.0, 0.0));
    found = max(found, inner_pair(facings, at, middle, reach * SLANTED_AXIS));
    found = max(found, inner_pair(facings, at, middle, reach * vec2(-SLANTED_AXIS.x, SLANTED_AXIS.y)));
    // A line too thin to draw fades instead.
    float fade = min(radius_px / LEAST_REACH_PX, 1.0);
    return is_hair(middle) ? 0.0 : found * fade;
}

// Near a silhouette, that has its own line, so none is drawn.
float inner_line(vec2 at, float width, Edge silhouette_here) {
    const float SILHOUETTE_RELIEF = 0.05; // in radii

    float found = inner_line_in(u_facing, at, width);
#ifdef GLASS
    found = max(found, through_glass(at) * inner_line_in(u_facing_behind_glass, at, width));
#endif
    return silhouette_here.relief > SILHOUETTE_RELIEF ? 0.0 : found;
}

#ifdef INNER_LINES
uniform sampler2D u_inner_lines;
#endif

// The lines that were found on the mesh, where the style is given them.
float best_inner_line(vec2 at, float width, Edge silhouette_here) {
#ifdef INNER_LINES
    return fetch(u_inner_lines, at).a;
#else
    return inner_line(at, width, silhouette_here);
#endif
}
