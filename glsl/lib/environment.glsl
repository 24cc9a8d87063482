uniform samplerCube u_environment;
uniform mat3 u_view_to_world;

vec3 environment(vec3 direction_view) {
    // Cube maps are left-handed.
    return texture(u_environment, (u_view_to_world * direction_view) * vec3(1.0, 1.0, -1.0)).rgb;
}
