// For the pass that draws a sheet: four layers of whatever a style fixes to the paper.
#include "lib/frame.glsl"
#include "lib/noise.glsl"
#include "lib/paper_scan.glsl"
#include "lib/travel.glsl"

layout(location = 0) out vec4 first;
layout(location = 1) out vec4 second;
layout(location = 2) out vec4 third;
layout(location = 3) out vec4 fourth;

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
