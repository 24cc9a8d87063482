// A screen of dots at 45 degrees. It repeats in whole pixels of the finished picture, so it cannot beat against them.
#include "lib/frame.glsl"

// `cover` is the share of the paper that is inked, up to about a half.
float screen_dots(vec2 px, float cover) {
    const float FINEST_PIXELS = 4.0;
    const float PI = 3.14159265;

    // Even, so that the dots of alternate rows lie on the pixels alike.
    float pixels = max(2.0 * round(0.5 * s_screentone_pitch * u_px_per_point / u_px_per_pixel), FINEST_PIXELS);
    float period = pixels * u_px_per_pixel;
    vec2 offset = abs(mod(px + u_origin_px, period) - 0.5 * period);
    float to_centre = min(length(offset), length(0.5 * period - offset));
    float radius = period * sqrt(cover / (2.0 * PI));
    return clamp(radius + 0.5 - to_centre, 0.0, 1.0) * min(2.0 * radius, 1.0);
}
