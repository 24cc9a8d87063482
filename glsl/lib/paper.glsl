#include "lib/frame.glsl"

uniform sampler2D u_paper;

struct Paper {
    vec3 colour;
    float height; // about 0, mostly within -1 to 1
};

// `point` is a place in the picture, in points.
Paper paper_at(vec2 point) {
    vec4 texel = texture(u_paper, point / (600.0 * s_paper_scale));
    return Paper(s_background * mix(vec3(1.0), texel.rgb / 0.8, s_paper_strength), texel.a * 4.0 - 2.0);
}

// Lays `tint` (white is no paint) on the paper. With no background, paper stays only where `cover` says the model
// is, and paint beyond that is as opaque as it is dark.
vec4 on_paper(Paper paper, vec3 tint, float cover) {
    vec3 colour = min(paper.colour, 1.0) * tint;
    if (!s_transparent) return vec4(colour, 1.0);
    float clear = min(tint.r, min(tint.g, tint.b));
    return mix(vec4(tint - clear, 1.0 - clear), vec4(colour, 1.0), cover);
}
