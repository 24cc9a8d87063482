//! Translates GLSL 1.10 and 1.20, `GL_EXT_geometry_shader4` and three.js's dialect to GLSL 3.30 core.
//!
//! Words are replaced where they stand, so errors keep their lines. `gl_Name` becomes `glsl_Name`, which the files in
//! `glsl/dialects` define. A `main` is put round the shader's own, to set what its host would have.

mod globals;
mod inputs;
mod names;
mod rewrite;
mod tokens;
mod varyings;

use rewrite::Rewrite;
use tokens::Tokens;
use varyings::Varyings;

use super::slider::Slider;
use crate::gpu::{Stage, UserFile, UserStage, built_in_source};

/// What an old program set by calls of its own, and a shader here says by pragmas.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HostState {
    pub geometry: GeometryOutput,
    pub blends: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GeometryOutput {
    pub primitive: String,
    pub most_vertices: u32,
}

impl Default for GeometryOutput {
    fn default() -> Self {
        // Few enough that any driver has room for ten vec4 on each.
        Self { primitive: "triangle_strip".into(), most_vertices: 24 }
    }
}

/// The textures that old samplers read, besides the model's.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ExtraTextures {
    pub ramp: bool,
    pub environment: bool,
}

#[derive(Default)]
pub struct Translation {
    pub stages: Vec<UserStage>,
    /// For the uniforms that nothing else gives a value.
    pub sliders: Vec<Slider>,
    pub textures: ExtraTextures,
}

/// A stage in GLSL 3.30 is left as it is. `annotated` are the uniforms that have sliders already.
pub fn translate(
    mut files: Vec<(Stage, UserFile)>,
    host: &HostState,
    annotated: &[Slider],
) -> Result<Translation, String> {
    add_fixed_stages(&mut files);
    let parsed: Vec<_> = files.iter().map(|(stage, file)| (*stage, Tokens::of(&file.text))).collect();
    let varyings = Varyings::of(parsed.iter().filter(|(_, tokens)| is_old(tokens)));
    let mut translation = Translation::default();
    for ((stage, file), (_, tokens)) in files.iter().zip(&parsed) {
        let translated = if is_old(tokens) {
            Rewrite::new(*stage, tokens).run(&file.name, host, &varyings, annotated, &mut translation)?
        } else {
            UserStage::plain(*stage, file.clone())
        };
        translation.stages.push(translated);
    }
    Ok(translation)
}

fn is_old(tokens: &Tokens) -> bool {
    let uses_our_library = tokens.directives("include").any(|index| tokens.text(index + 1) == "lib");
    let globals = globals::of(tokens);
    let is_old_word = |word: &str| {
        let is_three_js = names::THREE_JS_UNIFORMS.iter().any(|uniform| uniform.name == word);
        names::OLD_WORDS.contains(&word)
            || word.starts_with("gl_") && !names::STILL_BUILT_IN.contains(&word)
            || is_three_js && globals.iter().all(|global| global.name != word)
    };
    match tokens.version() {
        _ if uses_our_library => false,
        Some(330..) => false,
        Some(..130) => true,
        _ => tokens.list.iter().any(|token| is_old_word(token.text)),
    }
}

/// An old program could leave a stage out, and the fixed pipeline stood in for it.
fn add_fixed_stages(files: &mut Vec<(Stage, UserFile)>) {
    let old = |wanted: Stage, more: fn(&Tokens) -> bool| {
        files
            .iter()
            .filter(|(stage, _)| *stage == wanted)
            .map(|(_, file)| Tokens::of(&file.text))
            .any(|tokens| is_old(&tokens) && more(&tokens))
    };
    let reads_fixed_varyings =
        |tokens: &Tokens| tokens.list.iter().any(|token| names::fixed_varying(Stage::Fragment, token.text).is_some());
    let has_old_geometry = old(Stage::Geometry, |_| true);
    let wanted = [
        (Stage::Vertex, "dialects/fixed.vert", has_old_geometry || old(Stage::Fragment, reads_fixed_varyings)),
        (Stage::Fragment, "dialects/fixed.frag", has_old_geometry || old(Stage::Vertex, |_| true)),
    ];
    for (stage, path, _) in wanted.into_iter().filter(|(.., is_wanted)| *is_wanted) {
        // The editor always has a vertex shader, which is ours until it is edited.
        files.retain(|(own, file)| *own != stage || file.text != built_in_source("passes/surface.vert"));
        if files.iter().all(|(own, _)| *own != stage) {
            files.push((stage, UserFile { name: path.into(), text: built_in_source(path).into() }));
        }
    }
}
