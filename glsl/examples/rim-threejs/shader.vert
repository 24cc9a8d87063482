// A three.js ShaderMaterial: bands of light, and a glowing rim.
precision highp float;

varying vec3 worldNormal;
varying vec3 toCamera;

void main() {
    worldNormal = mat3(modelMatrix) * normal;
    toCamera = cameraPosition - (modelMatrix * vec4(position, 1.0)).xyz;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}
