#version 330 core
// Bare paper, a light and a dark screen cut out in shapes, and solid ink in the deepest places.
#include "lib/pen.glsl"
#include "lib/tone.glsl"
#include "lib/screen.glsl"
#include "lib/step.glsl"

uniform vec2 u_travel; // of a posed model, in points

out vec4 colour;

void main() {
    const vec2 SCREEN_STARTS = vec2(0.24, 0.6); // tones
    const vec2 SCREEN_COVERS = vec2(0.17, 0.42);
    const vec2 BLACK_STARTS = vec2(1.15, 0.55); // with no blacks, and with all
    const float BLACKNESS_OF_DARK = 0.5; // a nearly black material is solid, but for its lights
    const float DARK_START = 0.72;
    const float CROWD_LIGHTENING = 0.5;
    const float ACCENT_START = 0.7;

    Surface s = material_drawn_surface();
    Study study = study_at(gl_FragCoord.xy);
    float tone = drawn_tone(s, study, CROWD_LIGHTENING);
    float depth = tone + BLACKNESS_OF_DARK * ease(DARK_START, 1.0, own_darkness(s.base)) * (1.0 - study.gap) * (1.0 - study.crowding);
    float cover = mix(SCREEN_COVERS.x, SCREEN_COVERS.y, crisp_step(SCREEN_STARTS.y, tone));
    // The screen goes with the body in whole pixels, as a cut sheet would. Bent to each limb, it would show moire.
    vec2 travel_px = round(u_travel * u_px_per_point / u_px_per_pixel) * u_px_per_pixel;
    float dots = screen_dots(gl_FragCoord.xy - travel_px, cover) * crisp_step(SCREEN_STARTS.x, tone);
    float solid = crisp_step(mix(BLACK_STARTS.x, BLACK_STARTS.y, s_screentone_blacks), depth);
    float accent = crisp_step(ACCENT_START, relief_accent(s));
    colour = ink_on_paper(s, max(max(dots, solid), max(accent, growth_ink(s, 0.5 * tone))));
}
