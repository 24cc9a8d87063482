// For the pass that works on a sheet (lib/sheet.glsl).

uniform sampler2D u_sheet_paper;
uniform sampler2D u_sheet_first;
uniform sampler2D u_sheet_second;
uniform sampler2D u_sheet_third;
uniform sampler2D u_sheet_fourth;

vec4 here(sampler2D layer) {
    return texelFetch(layer, ivec2(gl_FragCoord.xy), 0);
}

// Undoes stored() of lib/sheet.glsl.
vec4 signed_here(sampler2D layer) {
    const float STORED_ZERO = 128.0 / 255.0;
    const float STORED_SPAN = 4.0;
    return (here(layer) - STORED_ZERO) * STORED_SPAN;
}

// Lays `tint` (white is no paint) on the paper. With no background, paper stays only where `cover` says the model
// is, and paint beyond that is as opaque as it is dark.
vec4 on_paper(vec3 tint, float cover) {
    vec3 colour = here(u_sheet_paper).rgb * tint;
    if (!s_transparent) return vec4(colour, 1.0);
    float clear = min(tint.r, min(tint.g, tint.b));
    return mix(vec4(tint - clear, 1.0 - clear), vec4(colour, 1.0), cover);
}
