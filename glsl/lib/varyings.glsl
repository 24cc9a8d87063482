// What the surface, spikes and hair hand to a style's fragment shader.
// The includer defines VARYING as `out` or `in`.

VARYING vec3 v_position_model;
VARYING vec3 v_position_view;
VARYING vec3 v_normal_view;
VARYING vec2 v_uv; // on hair: across the strand from -1 to 1, and along it from 0 to 1
VARYING vec4 v_colour; // on hair, alpha is a random number for the strand
#ifdef HAIR
VARYING vec3 v_tangent_view;
VARYING vec2 v_strand_px; // the distance from the strand's middle, and half its width
#elif defined(PATTERN)
VARYING vec3 v_normal_model;
#endif
#ifdef HATCHED
VARYING vec4 v_hatch; // the place in the triangle's own patch, and in the one that overlaps it, in radii
VARYING float v_hatch_share; // of the second
#endif
#ifdef VERTEX_LIGHT
VARYING vec4 v_light; // diffuse and highlight terms of the front, then of the back
#endif
