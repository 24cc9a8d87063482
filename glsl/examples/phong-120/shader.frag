uniform sampler2D texture;

varying vec3 normal;
varying vec3 place;

void main() {
    vec3 n = normalize(gl_FrontFacing ? normal : -normal);
    vec3 l = normalize(gl_LightSource[0].position.xyz - place);
    float diffuse = max(dot(n, l), 0.0);
    float highlight = pow(max(dot(reflect(-l, n), normalize(-place)), 0.0), gl_FrontMaterial.shininess);

    vec4 base = gl_Color * texture2D(texture, gl_TexCoord[0].st);
    vec4 light = gl_LightModel.ambient + gl_LightSource[0].ambient + gl_LightSource[0].diffuse * diffuse;
    gl_FragColor = base * light + gl_FrontMaterial.specular * (diffuse > 0.0 ? highlight : 0.0);
}
