#version 330 core
// One triangle that covers the target.

out vec2 v_target; // 0 to 1 across it

void main() {
    v_target = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
    gl_Position = vec4(v_target * 2.0 - 1.0, 1.0, 1.0); // on the far plane, behind all that is drawn
}
