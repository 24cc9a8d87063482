#version 330 core
// What water and paper do to the washes.
#include "lib/outlines.glsl"
#include "lib/kuwahara.glsl"
#include "lib/paper.glsl"
#include "lib/random.glsl"

out vec4 colour;

vec3 absorbance_of(vec3 tint) {
    return -log(max(tint, 0.01));
}

vec2 tile_site(ivec2 cell) {
    uint stream = random_stream(uint(cell.x + 4096) * 8192u + uint(cell.y + 4096));
    float x = next_random(stream);
    return (vec2(cell) + 0.1 + 0.8 * vec2(x, next_random(stream))) * s_watercolor_tile_size;
}

vec2 nearest_site(vec2 point) {
    ivec2 home = ivec2(floor(point / s_watercolor_tile_size));
    vec2 nearest = vec2(1e9);
    for (int i = 0; i < 9; i++) {
        vec2 site = tile_site(home + ivec2(i % 3, i / 3) - 1);
        if (distance(site, point) < distance(nearest, point)) nearest = site;
    }
    return nearest;
}

// The mean colour of the Voronoi tile at this place, from those of 5x5 taps that fall in it.
vec3 tile_mean(vec2 at) {
    vec2 point = picture_point(at);
    vec2 site = nearest_site(point);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 25; i++) {
        vec2 tap = site + vec2(ivec2(i % 5, i / 5) - 2) * 0.3 * s_watercolor_tile_size;
        vec2 tap_px = floor(tap * u_px_per_point + 0.5 * u_picture_px) + 0.5 - u_origin_px;
        if (i == 12 || distance(nearest_site(tap), site) < 0.01) sum += vec4(fetch(u_shaded, tap_px).rgb, 1.0);
    }
    return sum.rgb / sum.a;
}

// Paint from round about, fetched along crooked paths as water would carry it through the fibres.
vec3 surroundings(vec2 at, vec4 frill, float radius) {
    vec2 arm = normalize(frill.zw + vec2(0.8, 0.3)) * radius * u_px_per_point;
    vec2 middle = at + 0.45 * radius * u_px_per_point * frill.xy + 0.5 * float(u_radius_px);
    vec2 across = vec2(-arm.y, arm.x);
    return absorbance_of((fetch(u_squares, middle + arm).rgb + fetch(u_squares, middle - 0.75 * arm).rgb
        + fetch(u_squares, middle + 0.5 * across).rgb + fetch(u_squares, middle - 0.3 * across).rgb) / 4.0);
}

void main() {
    vec4 broad = signed_here(u_sheet_first);
    vec4 frill = signed_here(u_sheet_second);
    float height = signed_here(u_sheet_third).x;

    vec2 wobble = 0.8 * broad.xy + 0.35 * frill.xy + 0.22 * height * vec2(1.0, -0.8);
    vec2 at = gl_FragCoord.xy + s_watercolor_wobble * u_px_per_point * wobble;
    Quadrants wash = kuwahara(at, s_watercolor_spread == SPREAD_RANGE);
#if s_watercolor_tiles
    wash.calmest = tile_mean(at);
#endif
    vec3 absorbance = absorbance_of(wash.calmest);
    vec3 around = surroundings(at, frill, s_watercolor_bleed);

    // A wash is darkest just inside its edge, wherever it holds more pigment than its surroundings.
    float own = grey_of(absorbance);
    float near_edge = max(own - grey_of(absorbance_of(wash.mean)), 0.0) / (own + 0.08);
    float inside_edge = max(own - grey_of(around), 0.0) / (own + 0.15);
    float wet = ease(0.15, 0.75, broad.w + 0.2 * frill.w) * min(s_watercolor_bleed, 1.0);
    absorbance *= 1.0 + s_watercolor_dark_edges * (min(4.5 * near_edge, 1.5) * (1.0 + 0.4 * broad.z) + 0.6 * inside_edge);
    // Dark details go on last, when the paper is dry, so they keep their shape.
    absorbance = mix(absorbance, min(around, absorbance + 0.45), 0.9 * wet * ease(1.5, 0.8, own));

    // A thread of dry paper keeps neighbouring washes apart, and the brush skips the hills of the paper.
    float gap_width = 3.2 * s_watercolor_gaps * ease(-0.5, 0.6, -broad.w + 0.4 * frill.z);
    float gap = silhouette(DETECTOR_RING, at, 2.0 * gap_width, 0.03).core * ease(0.4, 0.9, gap_width);
    float dry = ease(0.5, 1.3, -broad.w - 0.3 * broad.x) * ease(0.9, 0.2, own);
    float skipped = ease(0.0, 0.25, height - 2.2 + 2.4 * s_watercolor_gaps * dry) * min(4.0 * s_watercolor_gaps, 1.0);
    absorbance *= (1.0 - 0.92 * gap) * (1.0 - skipped);

    // Heavy pigments settle most, and the blues are the heavy ones.
    float settling = s_watercolor_granulation * (0.42 + 0.18 * broad.y) / (1.0 + 0.7 * own);
    absorbance *= exp(-height * settling * vec3(1.15, 1.0, 0.8));

    vec3 tint = exp(-absorbance);
#if s_watercolor_ink
    vec2 pen_px = gl_FragCoord.xy + 0.6 * u_px_per_point * broad.zx;
    float width = 1.1 + 0.35 * broad.y;
    Edge edge = silhouette(DETECTOR_RING, pen_px, width, 0.02);
    float line = max(edge.strength, inner_line(pen_px, width, edge));
    tint *= mix(vec3(1.0), vec3(0.2, 0.15, 0.14), 0.9 * line);
#endif
    colour = on_paper(tint, fetch(u_shaded, at).a);
}
