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

/// What `#pragma passes` sets. Its textures are upright already, unlike an image.
pub const PASS_UNIFORMS: [&str; 3] = ["pass", "u_shaded", "u_depth"];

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

/// A number, or a vector of them.
pub fn is_plain_type(word: &str) -> bool {
    ["float", "int", "bool", "vec", "ivec", "bvec"].contains(&word.trim_end_matches(['2', '3', '4']))
}

/// The value for an attribute, if its name tells what it is for.
pub fn attribute_by_name(name: &str) -> Option<&'static str> {
    let name = name.to_ascii_lowercase();
    let meanings: [&[&str]; 4] = [&["pos"], &["normal"], &["uv", "texcoord", "texturecoord"], &["colo"]];
    let is_meant = |words: &[&str]| words.iter().any(|word| name.contains(word)) && !name.contains("binormal");
    meanings.into_iter().zip(THREE_JS_ATTRIBUTES).find(|(words, _)| is_meant(words)).map(|(_, supplied)| supplied.value)
}

/// The same for a uniform.
pub fn uniform_by_name(name: &str, type_name: &str) -> Option<&'static str> {
    let name = name.to_ascii_lowercase().replace('_', "");
    let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    let is_plain_colour = ["color", "ucolor", "colour"].contains(&name.as_str());
    let value = match type_name {
        "float" if has(&["time"]) => "s_time",
        "float" if has(&["shininess"]) => "highlight_exponent()",
        "vec2" if has(&["resolution"]) => "u_size_px",
        "vec3" | "vec4" => match () {
            _ if has(&["ambient"]) => "glsl_grey(s_lighting_ambient)",
            _ if has(&["specular"]) => "glsl_grey(highlight_strength())",
            _ if has(&["light"]) && has(&["colo", "diffuse"]) => "glsl_grey(s_lighting_diffuse)",
            _ if has(&["light"]) && has(&["pos"]) => "glsl_LightSource[0].position",
            _ if has(&["light"]) && has(&["dir", "vec"]) => "vec4(u_light_view, 0.0)",
            _ if is_plain_colour || has(&["diffuse", "materialcolo", "basecolo", "surfacecolo", "objectcolo"]) => {
                "u_material_colour"
            }
            _ => return None,
        },
        "mat3" | "mat4" => match () {
            _ if has(&["inv"]) => return None,
            _ if has(&["normal", "nmatrix"]) && !has(&["projection"]) => "u_normal_to_view",
            _ if has(&["mvp", "modelviewproj", "worldviewproj"]) => "glsl_ModelViewProjectionMatrix",
            _ if has(&["viewproj"]) => "u_projection * glsl_world_to_view",
            _ if has(&["proj", "pmatrix"]) => "u_projection",
            _ if has(&["modelview", "worldview", "mvmatrix"]) => "u_model_to_view",
            _ if has(&["model", "world"]) => "glsl_model_to_world",
            _ if has(&["view"]) => "glsl_world_to_view",
            _ => return None,
        },
        _ => return None,
    };
    Some(value)
}
