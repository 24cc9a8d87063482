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
