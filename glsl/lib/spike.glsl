// The captured vertex of a spike, laid out like the model's own.

out vec3 spike_position;
out vec3 spike_normal;
out vec2 spike_uv;
out vec4 spike_colour; // alpha is 1 on a pyramid, and 0 on a thorn

void emit_spike_vertex(vec3 position, vec3 normal, vec2 uv, vec4 colour) {
    spike_position = position;
    spike_normal = normal;
    spike_uv = uv;
    spike_colour = colour;
    EmitVertex();
}

uniform vec3 u_direction_model;

// How far a spike's tip leans from its upright place. It is along the surface, so that the spike keeps its height.
vec3 tip_lean(vec3 up) {
    const float LEAN = 0.8; // in heights of the spike
    return (u_direction_model - up * dot(u_direction_model, up)) * LEAN * s_spikes_length;
}
