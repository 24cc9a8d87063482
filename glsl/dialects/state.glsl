// The fixed pipeline's state, for a translated shader. What was gl_Name is glsl_Name.
#include "lib/frame.glsl"
#include "lib/gloss.glsl"
#include "lib/environment.glsl"

#define glsl_ModelViewMatrix u_model_to_view
#define glsl_ProjectionMatrix u_projection
#define glsl_ModelViewProjectionMatrix (u_projection * u_model_to_view)
#define glsl_NormalMatrix u_normal_to_view
#define glsl_NormalScale 1.0
#define glsl_ModelViewMatrixInverse inverse(glsl_ModelViewMatrix)
#define glsl_ProjectionMatrixInverse inverse(glsl_ProjectionMatrix)
#define glsl_ModelViewProjectionMatrixInverse inverse(glsl_ModelViewProjectionMatrix)
#define glsl_ModelViewMatrixTranspose transpose(glsl_ModelViewMatrix)
#define glsl_ProjectionMatrixTranspose transpose(glsl_ProjectionMatrix)
#define glsl_ModelViewProjectionMatrixTranspose transpose(glsl_ModelViewProjectionMatrix)
#define glsl_ModelViewMatrixInverseTranspose transpose(glsl_ModelViewMatrixInverse)
#define glsl_ProjectionMatrixInverseTranspose transpose(glsl_ProjectionMatrixInverse)
#define glsl_ModelViewProjectionMatrixInverseTranspose transpose(glsl_ModelViewProjectionMatrixInverse)

#define glsl_MaxLights 8
#define glsl_MaxTextureCoords 8
#define glsl_eight(first, rest) (first, rest, rest, rest, rest, rest, rest, rest)
const mat4 glsl_TextureMatrix[8] = mat4[] glsl_eight(mat4(1.0), mat4(1.0));
#define glsl_TextureMatrixInverse glsl_TextureMatrix
#define glsl_TextureMatrixTranspose glsl_TextureMatrix
#define glsl_TextureMatrixInverseTranspose glsl_TextureMatrix

// For three.js. The world is centred on the model, and stands still while that turns.
#define glsl_model_to_world mat4(u_view_to_world * u_normal_to_view)
#define glsl_world_to_view (u_model_to_view * transpose(glsl_model_to_world))
#define glsl_eye_world (u_view_to_world * -u_model_to_view[3].xyz)

struct glsl_LightSourceParameters {
    vec4 ambient;
    vec4 diffuse;
    vec4 specular;
    vec4 position;
    vec4 halfVector;
    vec3 spotDirection;
    float spotExponent;
    float spotCutoff;
    float spotCosCutoff;
    float constantAttenuation;
    float linearAttenuation;
    float quadraticAttenuation;
};

struct glsl_LightModelParameters {
    vec4 ambient;
};

struct glsl_MaterialParameters {
    vec4 emission;
    vec4 ambient;
    vec4 diffuse;
    vec4 specular;
    float shininess;
};

struct glsl_LightProducts {
    vec4 ambient;
    vec4 diffuse;
    vec4 specular;
};

struct glsl_LightModelProducts {
    vec4 sceneColor;
};

struct glsl_FogParameters {
    vec4 color;
    float density;
    float start;
    float end;
    float scale;
};

vec4 glsl_grey(float level) {
    return vec4(vec3(level), 1.0);
}

// Shaders add the scene's ambient light, the lamp's or both, so each has half.
vec4 glsl_half_ambient() {
    return glsl_grey(0.5 * s_lighting_ambient);
}

// `power` is 1 for the first lamp, and 0 for the others.
glsl_LightSourceParameters glsl_lamp(float power) {
    const float DISTANCE = 1000.0; // in radii: so far that it serves as a place and as a direction
    const float NO_SPOT_DEGREES = 180.0;

    vec4 on = glsl_grey(power);
    vec4 position = vec4(DISTANCE * u_light_view, 1.0);
    vec4 half_vector = vec4(normalize(u_light_view + vec3(0.0, 0.0, 1.0)), 0.0);
    return glsl_LightSourceParameters(on * glsl_half_ambient(), on * glsl_grey(s_lighting_diffuse), on,
        position, half_vector, -u_light_view, 0.0, NO_SPOT_DEGREES, -1.0, 1.0, 0.0, 0.0);
}

glsl_MaterialParameters glsl_material() {
    vec4 colour = u_material_colour;
    return glsl_MaterialParameters(glsl_grey(0.0), colour, colour, glsl_grey(highlight_strength()), highlight_exponent());
}

glsl_LightProducts glsl_products(float power) {
    glsl_LightSourceParameters lamp = glsl_lamp(power);
    glsl_MaterialParameters own = glsl_material();
    return glsl_LightProducts(lamp.ambient * own.ambient, lamp.diffuse * own.diffuse, lamp.specular * own.specular);
}

// It fades the model into the background, from its front to well behind it.
glsl_FogParameters glsl_fog() {
    const float DEPTH_RADII = 3.0;
    const float OPTICAL_DEPTH = 0.5; // at the model's centre

    float centre = max(length(u_model_to_view[3].xyz), 1.0);
    float start = centre - 1.0;
    return glsl_FogParameters(vec4(s_background, 1.0), OPTICAL_DEPTH / centre, start, start + DEPTH_RADII, 1.0 / DEPTH_RADII);
}

#define glsl_LightSource (glsl_LightSourceParameters[] glsl_eight(glsl_lamp(1.0), glsl_lamp(0.0)))
#define glsl_LightModel glsl_LightModelParameters(glsl_half_ambient())
#define glsl_FrontMaterial glsl_material()
#define glsl_BackMaterial glsl_material()
#define glsl_FrontLightProduct (glsl_LightProducts[] glsl_eight(glsl_products(1.0), glsl_products(0.0)))
#define glsl_BackLightProduct glsl_FrontLightProduct
#define glsl_FrontLightModelProduct glsl_LightModelProducts(glsl_half_ambient() * u_material_colour)
#define glsl_BackLightModelProduct glsl_FrontLightModelProduct
#define glsl_Fog glsl_fog()

// There are no clip planes, so this is written and never read.
vec4 glsl_ClipVertex;

uniform sampler2D u_ramp;
#ifdef PATTERN
uniform sampler2D u_pattern;
#define glsl_model_texture u_pattern
#else
#define glsl_model_texture u_material_texture
#endif

vec4 glsl_texture1D(sampler2D image, float at) {
    return texture(image, vec2(at, 0.5));
}

vec4 glsl_texture1DLod(sampler2D image, float at, float level) {
    return glsl_texture1D(image, at);
}

vec4 glsl_texture2D(sampler2D image, vec2 at) {
    return texture(image, texture_point(at));
}

vec4 glsl_texture2DLod(sampler2D image, vec2 at, float level) {
    return textureLod(image, texture_point(at), level);
}

vec4 glsl_texture2DProj(sampler2D image, vec3 at) {
    return glsl_texture2D(image, at.xy / at.z);
}

vec4 glsl_texture2DProj(sampler2D image, vec4 at) {
    return glsl_texture2D(image, at.xy / at.w);
}

// Cube maps are left-handed.
vec4 glsl_textureCube(samplerCube image, vec3 direction) {
    return texture(image, direction * vec3(1.0, 1.0, -1.0));
}

vec4 glsl_textureCubeLod(samplerCube image, vec3 direction, float level) {
    return glsl_textureCube(image, direction);
}

#ifdef FRAGMENT_STAGE
vec4 glsl_texture2D(sampler2D image, vec2 at, float bias) {
    return texture(image, texture_point(at), bias);
}

vec4 glsl_textureCube(samplerCube image, vec3 direction, float bias) {
    return glsl_textureCube(image, direction);
}
#endif

// With blending off, old shaders leave anything in alpha. Then only the material's own opacity counts.
vec4 glsl_premultiplied(vec4 colour, bool blends) {
    const float GLASS_OPACITY = 0.25;
#if defined(SOLID_PART)
    float opacity = 1.0;
#elif defined(TRANSMISSIVE)
    float opacity = u_material_colour.a * mix(1.0, GLASS_OPACITY, u_material_transmission);
#elif defined(BLENDED)
    float opacity = u_material_colour.a;
#else
    float opacity = 1.0;
#endif
    colour = clamp(colour, 0.0, 1.0);
    return vec4(colour.rgb, 1.0) * (blends ? colour.a : opacity);
}
