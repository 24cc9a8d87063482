// The fixed pipeline's vertex, for a translated vertex shader.
#include "lib/vertex.glsl"

#define glsl_Vertex vec4(deformed(a_position), 1.0)
#define glsl_Normal deformed_normal(a_position, a_normal)
#define glsl_Color (u_material_colour * a_colour)
#define glsl_SecondaryColor vec4(0.0, 0.0, 0.0, 1.0)
#define glsl_FogCoord 0.0
#define glsl_MultiTexCoord0 vec4(a_uv, 0.0, 1.0)
#define glsl_MultiTexCoord1 glsl_MultiTexCoord0
#define glsl_MultiTexCoord2 glsl_MultiTexCoord0
#define glsl_MultiTexCoord3 glsl_MultiTexCoord0

vec4 glsl_ftransform() {
    return u_projection * (u_model_to_view * glsl_Vertex);
}
