// For the pass that draws a sheet: the bare paper, and four layers of whatever else a style fixes to it.
#include "lib/frame.glsl"
#include "lib/noise.glsl"
#include "lib/travel.glsl"

uniform sampler2D u_paper;

layout(location = 0) out vec4 bare_paper;
layout(location = 1) out vec4 first;
layout(location = 2) out vec4 second;
layout(location = 3) out vec4 third;
layout(location = 4) out vec4 fourth;

// `point` is a place in the picture, in points.
vec4 paper_texel(vec2 point) {
    const float PAPER_REPEAT_POINTS = 600.0;
    return texture(u_paper, point / (PAPER_REPEAT_POINTS * s_paper_scale));
}

vec4 paper_colour(vec2 point) {
    const float PLAIN_PAPER = 0.8; // the texel that leaves the background's colour as it is
    return vec4(s_background * mix(vec3(1.0), paper_texel(point).rgb / PLAIN_PAPER, s_paper_strength), 1.0);
}

// About 0, mostly within -1 to 1.
float paper_height(vec2 point) {
    const float HEIGHT_SPAN = 4.0; // the texture holds -2 to 2
    return paper_texel(point).a * HEIGHT_SPAN - HEIGHT_SPAN / 2.0;
}

// For numbers from -2 to 2. lib/paper.glsl reads them back.
vec4 stored(vec4 signed_values) {
    const float STORED_ZERO = 128.0 / 255.0; // a byte holds this exactly, as it would not 0.5
    const float STORED_SPAN = 4.0;
    return signed_values * (1.0 / STORED_SPAN) + STORED_ZERO;
}
