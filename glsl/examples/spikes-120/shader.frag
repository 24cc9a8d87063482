#version 120

varying vec3 normal;
varying float rise;

const float AMBIENT_AT_FOOT = 0.25;
const float AMBIENT_AT_TIP = 0.7;

void main() {
    float diffuse = max(dot(normal, normalize(gl_LightSource[0].position.xyz)), 0.0);
    gl_FragColor = gl_Color * (mix(AMBIENT_AT_FOOT, AMBIENT_AT_TIP, rise) + gl_LightSource[0].diffuse * diffuse);
}
