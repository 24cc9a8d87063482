// The camera, the light and the picture, as every pass gets them.
// A "px" is one sample of the target. A "point" is 1/720 of the picture's height.

uniform mat4 u_model_to_view;
uniform mat3 u_normal_to_view;
uniform mat4 u_projection;
uniform vec2 u_half_size;  // of the picture in view space: at depth 1, or at any depth without perspective
uniform vec3 u_light_view; // unit vector to the light
uniform vec2 u_size_px;
uniform float u_px_per_point;

vec3 direction_to_eye(vec3 position_view) {
    return s_camera_ortho ? vec3(0.0, 0.0, 1.0) : normalize(-position_view);
}

float distance_to_eye(vec3 position_view) {
    return s_camera_ortho ? -position_view.z : length(position_view);
}

// The width of one px, in radii of the model.
float px_size_at(vec3 position_view) {
    return 2.0 * u_half_size.y * (s_camera_ortho ? 1.0 : abs(position_view.z)) / u_size_px.y;
}
