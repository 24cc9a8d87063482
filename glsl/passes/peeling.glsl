// Follows a fragment shader, and keeps only what lies between the layer peeled last and the nearest solid surface.
#undef main

uniform sampler2D u_solid_depth;
uniform sampler2D u_peeled_depth;
uniform bool u_is_first_layer;

void main() {
    const float ROUNDING = 2.5e-7; // of a depth buffer
    const float SLOPE_ROUNDING = 0.05; // in px, so that a decal is not lost in the surface that it lies on

    ivec2 px = ivec2(gl_FragCoord.xy);
    float slack = ROUNDING + SLOPE_ROUNDING * fwidth(gl_FragCoord.z);
    // First, since its derivatives are undefined after a discard.
    user_main();
    if (gl_FragCoord.z > texelFetch(u_solid_depth, px, 0).r + slack) discard;
    if (!u_is_first_layer && gl_FragCoord.z <= texelFetch(u_peeled_depth, px, 0).r + ROUNDING) discard;
}
