// A vertex of a posed model as it is at rest.

layout(location = 8) in vec3 a_position_rest;
layout(location = 9) in vec3 a_normal_rest;
