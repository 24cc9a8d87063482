// Where a tile shows glass, the G-buffer also holds the solid surface behind it, whose lines show through more faintly.
#include "lib/edges.glsl"

#ifdef GLASS
uniform sampler2D u_glass; // all its layers, premultiplied
uniform sampler2D u_depth_behind_glass;
uniform sampler2D u_facing_behind_glass;

// The share of a line that the glass lets through. Ink fades less than colour does, or thin things would blur.
float through_glass(vec2 at) {
    float opacity = fetch(u_glass, at).a;
    return 1.0 - opacity * opacity;
}
#endif

// As find_edge(), in the nearest surface and in what is behind the glass.
Edge find_edge_in_layers(int detector, sampler2D nearest, vec2 at, float spacing, float threshold) {
    Edge edge = find_edge(detector, nearest, at, spacing, threshold);
#ifdef GLASS
    Edge behind = find_edge(detector, u_depth_behind_glass, at, spacing, threshold);
    behind.strength *= through_glass(at);
    behind.core *= through_glass(at);
    if (behind.strength > edge.strength) edge = behind;
    edge.relief = max(edge.relief, behind.relief);
#endif
    return edge;
}
