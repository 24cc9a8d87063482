precision highp float;

varying vec3 worldNormal;
varying vec3 toCamera;

const vec3 TO_SUN = vec3(-0.3, 0.75, 0.59);
const vec3 SHADE = vec3(0.16, 0.13, 0.38);
const vec3 LIGHT = vec3(0.25, 0.72, 0.74);
const vec3 RIM = vec3(1.0, 0.62, 0.4);
const float BANDS = 3.0;
const float RIM_WIDTH = 0.3; // in N.V

void main() {
    vec3 n = normalize(worldNormal);
    float band = ceil(max(dot(n, TO_SUN), 0.0) * BANDS) / BANDS;
    float rim = step(abs(dot(n, normalize(toCamera))), RIM_WIDTH);
    gl_FragColor = vec4(mix(mix(SHADE, LIGHT, band), RIM, rim), 1.0);
}
