// The image of the paper. `point` is a place in the picture, in points.
uniform sampler2D u_paper;

vec4 paper_texel(vec2 point) {
    const float PAPER_REPEAT_POINTS = 600.0;
    vec2 sides = vec2(textureSize(u_paper, 0));
    return texture(u_paper, point / (PAPER_REPEAT_POINTS * s_paper_scale * sides / sides.y));
}
