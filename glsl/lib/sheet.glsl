// For the pass that draws a sheet: the bare paper, and three layers of whatever else a style fixes to it.
#include "lib/frame.glsl"
#include "lib/noise.glsl"

uniform sampler2D u_paper;

layout(location = 0) out vec4 bare_paper;
layout(location = 1) out vec4 first;
layout(location = 2) out vec4 second;
layout(location = 3) out vec4 third;

// `point` is a place in the picture, in points.
vec4 paper_texel(vec2 point) {
    return texture(u_paper, point / (600.0 * s_paper_scale));
}

vec4 paper_colour(vec2 point) {
    return vec4(s_background * mix(vec3(1.0), paper_texel(point).rgb / 0.8, s_paper_strength), 1.0);
}

// About 0, mostly within -1 to 1.
float paper_height(vec2 point) {
    return paper_texel(point).a * 4.0 - 2.0;
}

// For numbers from -2 to 2. lib/paper.glsl reads them back.
vec4 stored(vec4 signed_values) {
    return signed_values * 0.25 + 128.0 / 255.0;
}
