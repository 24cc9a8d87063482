//! What the words of the older dialects stand for.

use crate::gpu::Stage;

/// No shader for GLSL 3.30 core has these.
pub const OLD_WORDS: [&str; 7] =
    ["attribute", "varying", "ftransform", "texture1D", "texture2D", "textureCube", "precision"];

/// Built-in variables that GLSL 3.30 core still has.
pub const STILL_BUILT_IN: [&str; 14] = [
    "gl_Position",
    "gl_PointSize",
    "gl_PointCoord",
    "gl_FragCoord",
    "gl_FragDepth",
    "gl_FrontFacing",
    "gl_DepthRange",
    "gl_PrimitiveID",
    "gl_PrimitiveIDIn",
    "gl_VertexID",
    "gl_InstanceID",
    "gl_Layer",
    "gl_ClipDistance",
    "gl_in",
];

/// Later versions took these, so an old shader's own variable or function of such a name is renamed.
pub const TAKEN_SINCE: [&str; 27] = [
    "texture",
    "inverse",
    "transpose",
    "determinant",
    "outerProduct",
    "round",
    "trunc",
    "modf",
    "sinh",
    "cosh",
    "tanh",
    "isnan",
    "isinf",
    "flat",
    "smooth",
    "centroid",
    "layout",
    "sample",
    "filter",
    "active",
    "common",
    "partition",
    "patch",
    "image2D",
    "texelFetch",
    "textureSize",
    "textureLod",
];

/// The ends of the names of extensions that are part of GLSL 3.30.
pub const CORE_EXTENSIONS: [&str; 6] =
    ["geometry_shader4", "gpu_shader4", "standard_derivatives", "draw_buffers", "shader_texture_lod", "frag_depth"];

/// There is no texture of these kinds to give a shader.
pub const UNFED_SAMPLERS: [&str; 5] =
    ["sampler3D", "sampler1DShadow", "sampler2DShadow", "sampler2DRect", "sampler2DRectShadow"];

/// What one stage hands to the next with no declaration, and its type.
pub const FIXED_VARYINGS: [[&str; 2]; 6] = [
    ["FrontColor", "vec4"],
    ["BackColor", "vec4"],
    ["FrontSecondaryColor", "vec4"],
    ["BackSecondaryColor", "vec4"],
    ["FogFragCoord", "float"],
    ["TexCoord", "vec4"],
];

/// A variable that three.js declares for a `ShaderMaterial`.
pub struct Supplied {
    pub name: &'static str,
    pub type_name: &'static str,
    /// In the names of `glsl/dialects`.
    pub value: &'static str,
}

const fn supplied(name: &'static str, type_name: &'static str, value: &'static str) -> Supplied {
    Supplied { name, type_name, value }
}

pub const THREE_JS_ATTRIBUTES: [Supplied; 4] = [
    supplied("position", "vec3", "glsl_Vertex"),
    supplied("normal", "vec3", "vec4(glsl_Normal, 0.0)"),
    supplied("uv", "vec2", "glsl_MultiTexCoord0"),
    supplied("color", "vec3", "glsl_Color"),
];

pub const THREE_JS_UNIFORMS: [Supplied; 7] = [
    supplied("modelMatrix", "mat4", "glsl_model_to_world"),
    supplied("viewMatrix", "mat4", "glsl_world_to_view"),
    supplied("modelViewMatrix", "mat4", "u_model_to_view"),
    supplied("projectionMatrix", "mat4", "u_projection"),
    supplied("normalMatrix", "mat3", "u_normal_to_view"),
    supplied("cameraPosition", "vec3", "vec4(glsl_eye_world, 1.0)"),
    supplied("isOrthographic", "bool", "s_camera_ortho"),
];

/// The member of [`FIXED_VARYINGS`] that a word names, if any.
pub fn fixed_varying(stage: Stage, word: &str) -> Option<&'static str> {
    let name = match (stage, word.strip_prefix("gl_")?) {
        (Stage::Fragment, "Color") => "FrontColor",
        (Stage::Fragment, "SecondaryColor") => "FrontSecondaryColor",
        (Stage::Geometry, name) => name.strip_suffix("In").unwrap_or(name),
        (_, name) => name,
    };
    FIXED_VARYINGS.iter().map(|[known, _]| *known).find(|known| *known == name)
}

/// The value for a uniform that the shader's own program would have set, if its name tells what it is for.
pub fn value_by_name(name: &str, type_name: &str) -> Option<&'static str> {
    let name = name.to_ascii_lowercase();
    let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    match type_name {
        "float" if has(&["time"]) => Some("s_time"),
        "vec2" if has(&["resolution"]) => Some("u_size_px"),
        "vec3" | "vec4" if has(&["light"]) && has(&["colo"]) => Some("vec4(1.0)"),
        "vec3" | "vec4" if has(&["light"]) && has(&["dir"]) => Some("vec4(u_light_view, 0.0)"),
        "vec3" | "vec4" if has(&["light"]) && has(&["pos"]) => Some("glsl_LightSource[0].position"),
        "vec3" | "vec4" if has(&["colo"]) => Some("u_material_colour"),
        _ => None,
    }
}
