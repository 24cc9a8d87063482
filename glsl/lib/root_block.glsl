// The members of a vertex that passes/root.vert hands to the geometry shaders that grow things.
vec3 position;
vec3 normal;
vec2 uv;
vec4 colour;
vec3 over_crease; // from the normal towards the mean of all normals at this position
float clearance; // to the nearest part that stays bald, at rest
vec3 position_rest;
vec3 normal_rest;
vec4 turn; // from the rest pose, as a quaternion
vec3 lag; // how far a strand's tip trails behind
