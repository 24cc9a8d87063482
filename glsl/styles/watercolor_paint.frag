#version 330 core
// What water and paper do to the washes.
#include "lib/outlines.glsl"
#include "lib/kuwahara.glsl"
#include "lib/paper.glsl"
#include "lib/random.glsl"
#include "lib/study.glsl"

out vec4 colour;

// The paper under this px, as watercolor_sheet.frag drew it. All are noises about 0.
struct Paper {
    vec4 broad; // w is high where the paper is wet, and low where it is dry
    vec4 frill; // as fine as the fibres
    float height;
};

vec3 absorbance_of(vec3 tint) {
    const float DARKEST_TINT = 0.01; // keeps the logarithm finite
    return -log(max(tint, DARKEST_TINT));
}

vec2 tile_site(ivec2 cell) {
    const int CELL_BIAS = 4096; // makes the cells' numbers positive, for the hash
    const uint CELLS_PER_COLUMN = 8192u;
    const float SITE_MARGIN = 0.1; // as a share of the cell
    const float SITE_JITTER = 0.8;

    uint stream = random_stream(uint(cell.x + CELL_BIAS) * CELLS_PER_COLUMN + uint(cell.y + CELL_BIAS));
    float x = next_random(stream);
    float y = next_random(stream);
    return (vec2(cell) + SITE_MARGIN + SITE_JITTER * vec2(x, y)) * s_watercolor_tile_size;
}

// Of the 3x3 cells round the point.
vec2 nearest_site(vec2 point) {
    const float BEYOND_ANY_SITE = 1e9;

    ivec2 home = ivec2(floor(point / s_watercolor_tile_size));
    vec2 nearest = vec2(BEYOND_ANY_SITE);
    for (int i = 0; i < 9; i++) {
        vec2 site = tile_site(home + ivec2(i % 3, i / 3) - 1);
        if (distance(site, point) < distance(nearest, point)) nearest = site;
    }
    return nearest;
}

// The mean colour of the Voronoi tile at this place, from those of a square of taps that fall in it.
vec3 tile_mean(vec2 at) {
    const int TAPS_PER_SIDE = 5;
    const int TAPS = TAPS_PER_SIDE * TAPS_PER_SIDE;
    const int MIDDLE_TAP = TAPS / 2;
    const float TAP_SPACING = 0.3; // in tiles
    const float SAME_SITE_POINTS = 0.01;

    vec2 point = picture_point(at);
    vec2 site = nearest_site(point);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < TAPS; i++) {
        ivec2 steps = ivec2(i % TAPS_PER_SIDE, i / TAPS_PER_SIDE) - TAPS_PER_SIDE / 2;
        vec2 tap = site + vec2(steps) * TAP_SPACING * s_watercolor_tile_size;
        vec2 tap_px = floor(tap * u_px_per_point + 0.5 * u_picture_px) + 0.5 - u_origin_px;
        bool is_in_tile = i == MIDDLE_TAP || distance(nearest_site(tap), site) < SAME_SITE_POINTS;
        if (is_in_tile) sum += vec4(fetch(u_shaded, tap_px).rgb, 1.0);
    }
    return sum.rgb / sum.a;
}

// Where this px takes its paint from, since the paper pushes edges about.
vec2 wobbled_px(Paper paper, float looseness) {
    const float BROAD_WOBBLE = 0.8;
    const float FRILL_WOBBLE = 0.35;
    const float GRAIN_WOBBLE = 0.22;
    const vec2 SLIP_DIRECTION = vec2(-0.55, 0.4);
    const float SLIP_VARIATION = 0.6;
    const vec2 GRAIN_DIRECTION = vec2(1.0, -0.8);

    vec2 wobble = BROAD_WOBBLE * paper.broad.xy
        + FRILL_WOBBLE * paper.frill.xy
        + GRAIN_WOBBLE * paper.height * GRAIN_DIRECTION;
    vec2 slip = SLIP_DIRECTION + SLIP_VARIATION * paper.broad.zx;
    return gl_FragCoord.xy + u_px_per_point * (s_watercolor_wobble * looseness * wobble + s_watercolor_slip * slip);
}

// Paint from round about, fetched along crooked paths as water would carry it through the fibres.
vec3 surroundings(vec2 at, vec4 frill, float radius) {
    const vec2 FIBRE_DIRECTION = vec2(0.8, 0.3); // that the arms favour
    const float MIDDLE_DRIFT = 0.45; // as a share of the radius, as are the arms
    const float BACK_ARM = 0.75; // each differs, so that an edge fades in four steps
    const float LEFT_ARM = 0.5;
    const float RIGHT_ARM = 0.3;

    vec2 arm = normalize(frill.zw + FIBRE_DIRECTION) * radius * u_px_per_point;
    vec2 middle = at + MIDDLE_DRIFT * radius * u_px_per_point * frill.xy + 0.5 * float(u_radius_px);
    vec2 across = vec2(-arm.y, arm.x);
    vec3 sum = fetch(u_squares, middle + arm).rgb
        + fetch(u_squares, middle - BACK_ARM * arm).rgb
        + fetch(u_squares, middle + LEFT_ARM * across).rgb
        + fetch(u_squares, middle - RIGHT_ARM * across).rgb;
    return absorbance_of(sum / 4.0);
}

// A wash is darkest just inside its edge, wherever it holds more pigment than its surroundings.
// The first three are greys of absorbance: here, close by, and further off. The result is a factor on it.
float edge_darkening(float own, float close_by, float further_off, Paper paper) {
    const float NEAR_DAMPING = 0.08; // or the faintest wash would get as strong an edge as any
    const float FAR_DAMPING = 0.15;
    const float RIM_GAIN = 4.5;
    const float DARKEST_RIM = 1.5;
    const float RIM_VARIATION = 0.4;
    const float INSIDE_GAIN = 0.6;

    float near_edge = max(own - close_by, 0.0) / (own + NEAR_DAMPING);
    float inside_edge = max(own - further_off, 0.0) / (own + FAR_DAMPING);
    float rim = min(RIM_GAIN * near_edge, DARKEST_RIM) * (1.0 + RIM_VARIATION * paper.broad.z);
    return 1.0 + s_watercolor_dark_edges * (rim + INSIDE_GAIN * inside_edge);
}

// On wet paper a wash runs into the paint `around` it.
vec3 bled(vec3 absorbance, vec3 around, float own, Paper paper, float looseness) {
    const float SHADED_START = 0.2; // of the absorbance round about
    const float SHADED_FULL = 0.6;
    const float WET_START = 0.15;
    const float WET_FULL = 0.75;
    const float WET_RAGGEDNESS = 0.2;
    const float MOST_MIXING = 0.9;
    const float MOST_ABSORBANCE_GAINED = 0.45;
    const float DARKEST_BLEEDING = 1.5;
    const float DARKEST_FULLY_BLEEDING = 0.8;

    float wet = ease(WET_START, WET_FULL, paper.broad.w + WET_RAGGEDNESS * paper.frill.w);
    // Only a large, shaded area is wet enough.
    wet *= min(s_watercolor_bleed, 1.0) * looseness * ease(SHADED_START, SHADED_FULL, grey_of(around));
    // Dark details go on last, when the paper is dry, so they keep their shape.
    float runs = ease(DARKEST_BLEEDING, DARKEST_FULLY_BLEEDING, own);
    return mix(absorbance, min(around, absorbance + MOST_ABSORBANCE_GAINED), MOST_MIXING * wet * runs);
}

// A thread of dry paper keeps neighbouring washes apart. This is the share of the paint that it removes.
float gap_between_washes(vec2 at, Paper paper) {
    const float WIDEST_GAP_POINTS = 3.2;
    const float GAP_START = -0.5; // dryness
    const float GAP_FULL = 0.6;
    const float GAP_RAGGEDNESS = 0.4;
    const float LEAST_STEP_RADII = 0.03;
    const float NARROWEST_GAP_POINTS = 0.4;
    const float CLEAR_GAP_POINTS = 0.9; // a narrower one fades
    const float GAP_BARENESS = 0.92;

    float dryness = -paper.broad.w + GAP_RAGGEDNESS * paper.frill.z;
    float width = WIDEST_GAP_POINTS * s_watercolor_gaps * ease(GAP_START, GAP_FULL, dryness);
    // An edge's core is half as wide as the line asked for.
    float gap = silhouette(DETECTOR_RING, at, 2.0 * width, LEAST_STEP_RADII).core;
    return GAP_BARENESS * (gap * ease(NARROWEST_GAP_POINTS, CLEAR_GAP_POINTS, width));
}

// 1 where a dry brush with pale paint skips the hills of the paper.
float dry_brush(float own, Paper paper) {
    const float DRY_START = 0.5;
    const float DRY_FULL = 1.3;
    const float DRY_VARIATION = 0.3;
    const float DARKEST_SKIPPING = 0.9;
    const float DARKEST_FULLY_SKIPPING = 0.2;
    const float WET_BRUSH_REACH = 2.2; // a height above every hill
    const float REACH_LOST_WHEN_DRY = 2.4;
    const float SKIP_SOFTNESS = 0.25;
    const float BARENESS_PER_GAP = 4.0;

    float dry = ease(DRY_START, DRY_FULL, -paper.broad.w - DRY_VARIATION * paper.broad.x);
    dry *= ease(DARKEST_SKIPPING, DARKEST_FULLY_SKIPPING, own);
    float out_of_reach = paper.height - WET_BRUSH_REACH + REACH_LOST_WHEN_DRY * s_watercolor_gaps * dry;
    return ease(0.0, SKIP_SOFTNESS, out_of_reach) * min(BARENESS_PER_GAP * s_watercolor_gaps, 1.0);
}

// A factor on the absorbance, as pigment settles in the paper's valleys.
vec3 granulation(float own, Paper paper) {
    const float MEAN_SETTLING = 0.42;
    const float SETTLING_VARIATION = 0.18;
    const float THICK_PAINT_DAMPING = 0.7;
    const vec3 PIGMENT_WEIGHTS = vec3(1.15, 1.0, 0.8); // heavy ones settle most, and those are the blues

    float settling = s_watercolor_granulation * (MEAN_SETTLING + SETTLING_VARIATION * paper.broad.y);
    settling /= 1.0 + THICK_PAINT_DAMPING * own;
    return exp(-paper.height * settling * PIGMENT_WEIGHTS);
}

#if s_watercolor_ink
// The tint of a thin pen line, which strays a little from the paint.
vec3 ink_tint(Paper paper) {
    const float PEN_WANDER_POINTS = 0.6;
    const float PEN_WIDTH_POINTS = 1.1;
    const float PEN_WIDTH_VARIATION = 0.35;
    const float LEAST_STEP_RADII = 0.02;
    const vec3 SEPIA = vec3(0.2, 0.15, 0.14);
    const float PEN_OPACITY = 0.9;

    vec2 pen_px = gl_FragCoord.xy + PEN_WANDER_POINTS * u_px_per_point * paper.broad.zx;
    float width = PEN_WIDTH_POINTS + PEN_WIDTH_VARIATION * paper.broad.y;
    Edge edge = silhouette(DETECTOR_RING, pen_px, width, LEAST_STEP_RADII);
#ifdef INNER_LINES
    float line = fetch(u_inner_lines, pen_px).a;
#else
    float line = max(edge.strength, inner_line(pen_px, width, edge));
#endif
    return mix(vec3(1.0), SEPIA, PEN_OPACITY * line);
}
#endif

// The tint of the pencil under the paint, which keeps a white part from vanishing.
vec3 underdrawing(Paper paper) {
#ifdef INNER_LINES
    const vec3 GRAPHITE = vec3(0.16, 0.13, 0.15);
    const float GRAIN = 0.22;
    const float PRESSURE_VARIATION = 0.18;
    float pressure = s_watercolor_underdrawing * (1.0 + GRAIN * paper.height + PRESSURE_VARIATION * paper.broad.x);
    return mix(vec3(1.0), GRAPHITE, clamp(pressure, 0.0, 1.0) * here(u_inner_lines).a);
#else
    return vec3(1.0);
#endif
}

void main() {
    const float LEAST_WOBBLE = 0.3;
    const float THINNESS_GAIN = 1.6;
    const float DETAIL_START = 0.12; // how much darker than the filtered wash a small dark is
    const float DETAIL_FULL = 0.3;

    Paper paper = Paper(signed_here(u_sheet_first), signed_here(u_sheet_second), signed_here(u_sheet_third).x);
    // A thin part gets one crisp stroke.
    Study study = study_at(gl_FragCoord.xy);
    float looseness = 1.0 - min(THINNESS_GAIN * max(study.thinness, study.crowding), 1.0);
    vec2 at = wobbled_px(paper, mix(LEAST_WOBBLE, 1.0, looseness));
    Quadrants wash = kuwahara(at, s_watercolor_spread == SPREAD_RANGE);
#if s_watercolor_tiles
    wash.calmest = tile_mean(at);
#elif defined(STUDY)
    // The filter would wipe out small darks, which a painter puts on last.
    vec3 exact = fetch_between(u_shaded, at).rgb;
    float is_detail = ease(DETAIL_START, DETAIL_FULL, 1.0 - grey_of(exact) / max(grey_of(wash.calmest), 0.01));
    wash.calmest = mix(wash.calmest, exact, max(is_detail, 1.0 - looseness));
#endif
    vec3 absorbance = absorbance_of(wash.calmest);
    vec3 around = surroundings(at, paper.frill, s_watercolor_bleed);
    float own = grey_of(absorbance); // how dark the wash was laid here

    absorbance *= edge_darkening(own, grey_of(absorbance_of(wash.mean)), grey_of(around), paper);
    absorbance = bled(absorbance, around, own, paper, looseness);
    absorbance *= (1.0 - looseness * gap_between_washes(at, paper)) * (1.0 - looseness * dry_brush(own, paper));
    absorbance *= granulation(own, paper);

    vec3 lines = underdrawing(paper);
#if s_watercolor_ink
    lines *= ink_tint(paper);
#endif
#if defined(AS_LINES)
    colour = on_paper(lines, 0.0);
#elif defined(NO_LINES)
    colour = on_paper(exp(-absorbance), fetch(u_shaded, at).a);
#else
    colour = on_paper(exp(-absorbance) * lines, fetch(u_shaded, at).a);
#endif
}
