#version 120
// Stands in for the fixed pipeline, where an old program has no vertex shader.

void main() {
    vec3 n = normalize(gl_NormalMatrix * gl_Normal);
    float diffuse = max(dot(n, normalize(gl_LightSource[0].position.xyz)), 0.0);
    float highlight = diffuse > 0.0 ? pow(max(dot(n, gl_LightSource[0].halfVector.xyz), 0.0), gl_FrontMaterial.shininess) : 0.0;
    vec4 light = gl_LightModel.ambient + gl_LightSource[0].ambient + gl_LightSource[0].diffuse * diffuse;
    gl_FrontColor = vec4(gl_Color.rgb * light.rgb + gl_FrontMaterial.specular.rgb * highlight, gl_Color.a);
    gl_TexCoord[0] = gl_MultiTexCoord0;
    gl_Position = ftransform();
}
