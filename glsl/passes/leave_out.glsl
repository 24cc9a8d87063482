// Follows a fragment shader that includes lib/surface.glsl, and discards once that has run. Derivatives and mipmapped
// lookups are undefined after a discard, in the neighbouring pixels too.
#undef main

void OUTER_MAIN() {
    surface_main();
#ifdef LEAVES_OUT
    if (surface_is_left_out) discard;
#endif
}
