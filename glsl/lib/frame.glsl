// The camera, the light and the picture, as every pass gets them.
// A "px" is one sample of the target. A "point" is 1/720 of the picture's height.
#include "lib/deform.glsl"
#include "lib/ease.glsl"
#include "lib/layer_switches.glsl"

uniform mat4 u_model_to_view;
uniform mat3 u_normal_to_view;
uniform mat4 u_projection;
uniform vec2 u_half_size;  // of the picture in view space: at depth 1, or at any depth without perspective
uniform vec3 u_light_view; // unit vector to the light
uniform vec2 u_size_px;    // of the target, which may be one tile of the picture
uniform vec2 u_origin_px;  // the target's place in the picture
uniform vec2 u_picture_px;
uniform float u_px_per_point;
uniform float u_px_per_pixel; // of the finished picture
uniform float u_tracing; // a whole number that changes when the hand's wobble is to be drawn afresh

vec3 to_view(vec3 position_model) {
    return (u_model_to_view * vec4(deformed(position_model), 1.0)).xyz;
}

vec3 direction_to_eye(vec3 position_view) {
    return s_camera_ortho ? vec3(0.0, 0.0, 1.0) : normalize(-position_view);
}

float distance_to_eye(vec3 position_view) {
    return s_camera_ortho ? -position_view.z : length(position_view);
}

// The width of one px, in radii of the model.
float px_size_at(vec3 position_view) {
    return 2.0 * u_half_size.y * (s_camera_ortho ? 1.0 : abs(position_view.z)) / u_picture_px.y;
}

// A place on the target, in points from the picture's centre.
vec2 picture_point(vec2 target_px) {
    return (target_px + u_origin_px - 0.5 * u_picture_px) / u_px_per_point;
}

// The px that holds `place_px`, or the nearest on the border.
vec4 fetch(sampler2D image, vec2 place_px) {
    return texelFetch(image, ivec2(clamp(place_px, vec2(0.5), u_size_px - 0.5)), 0);
}

// The same, but blended with its neighbours, so that a smooth edge stays smooth when it is moved.
vec4 fetch_between(sampler2D image, vec2 place_px) {
    return textureLod(image, place_px / u_size_px, 0.0);
}

// A clip-space position with the depth it would have if it were `step` radii nearer. It stays in its px.
vec4 moved_towards_eye(vec4 clip, float step) {
    const float LONGEST_MOVE = 0.5; // as a share of the depth, so that it stays in front of the eye
    vec4 moved = clip + u_projection[2] * (s_camera_ortho ? step : min(step, LONGEST_MOVE * clip.w));
    return vec4(clip.xy, moved.z / moved.w * clip.w, clip.w);
}
