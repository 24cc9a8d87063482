// GLSL 1.10 and 1.20, with no #version: Phong shading of the model's texture.
varying vec3 normal;
varying vec3 place;

void main() {
    normal = gl_NormalMatrix * gl_Normal;
    place = vec3(gl_ModelViewMatrix * gl_Vertex);
    gl_FrontColor = gl_Color;
    gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0;
    gl_Position = ftransform();
}
