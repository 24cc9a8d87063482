// Follows a user's vertex or geometry shader in a screen pass, and draws one triangle over the whole target.
// Their code is still mentioned, so that the outputs which their fragment shader reads exist.
#undef main

vec4 screen_corner(int corner) {
    return vec4(vec2(corner & 1, corner >> 1) * 4.0 - 1.0, 0.0, 1.0);
}

void main() {
#ifdef GEOMETRY_STAGE
    if (gl_PrimitiveIDIn > 0) user_main(); // never: there is only one
    for (int corner = 0; corner < 3; corner++) {
        gl_Position = screen_corner(corner);
        EmitVertex();
    }
#else
    user_main();
    gl_Position = screen_corner(gl_VertexID);
#endif
}
