// A style that can be taken apart heeds these. At most one is defined, and the canvas is then transparent.
//   AS_COLOURS  only its flat colours
//   AS_SHADED   those with their shadows and lights
//   AS_MARKS    only its marks. A pen draws them black on white, and src/passes/layers.rs makes ink of that
//   AS_LINES    only the lines that its own passes ink
//   AS_TONE     the numbers that vectors are traced from
#if defined(AS_COLOURS) || defined(AS_SHADED)
#define NO_MARKS
#endif
#if defined(NO_MARKS) || defined(AS_MARKS) || defined(AS_TONE)
#define NO_LINES
#endif
