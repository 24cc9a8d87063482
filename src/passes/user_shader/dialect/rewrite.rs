//! Rewrites one old stage.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::globals::{self, Global, Storage};
use super::names::{self, Supplied};
use super::tokens::{Edits, Tokens};
use super::varyings::Varyings;
use super::{HostState, Translation};
use crate::gpu::{Stage, UserFile, UserStage, built_in_source};
use crate::passes::user_shader::slider::Slider;

const STATE: &str = "dialects/state.glsl";
const ATTRIBUTES: &str = "dialects/attributes.glsl";
/// Every file that those two paste.
const LIBRARY: [&str; 8] = [
    "lib/frame.glsl",
    "lib/deform.glsl",
    "lib/ease.glsl",
    "lib/material.glsl",
    "lib/gloss.glsl",
    "lib/environment.glsl",
    "lib/vertex.glsl",
    STATE,
];
/// What a pass reads of the one before. These are upright already, unlike an image.
const PASS_TEXTURES: [&str; 2] = ["u_shaded", "u_depth"];

/// What cannot be translated, and the index of its token.
struct Fault {
    token: usize,
    reason: String,
}

pub struct Rewrite<'a> {
    stage: Stage,
    tokens: &'a Tokens<'a>,
    globals: Vec<Global<'a>>,
    edits: Edits,
    /// For every use of a word.
    renamed: FxHashMap<&'a str, String>,
    /// Global variables that stand in for inputs, and the statements that set them.
    stand_ins: String,
    assignments: String,
}

impl<'a> Rewrite<'a> {
    pub fn new(stage: Stage, tokens: &'a Tokens<'a>) -> Self {
        Self {
            stage,
            tokens,
            globals: globals::of(tokens),
            edits: Edits::new(),
            renamed: FxHashMap::default(),
            stand_ins: String::new(),
            assignments: String::new(),
        }
    }

    /// Adds the sliders and textures that it needs to `translation`.
    pub fn run(
        mut self,
        file_name: &str,
        host: &HostState,
        varyings: &Varyings,
        annotated: &[Slider],
        translation: &mut Translation,
    ) -> Result<UserStage, String> {
        let tokens = self.tokens;
        let locate = |Fault { token, reason }| format!("{file_name}:{}: {reason}", tokens.list[token].line);
        self.drop_what_core_implies().map_err(locate)?;
        self.avoid_taken_names();
        self.supply_three_js();
        for global in globals::of(tokens) {
            if !self.edits.contains_key(&global.token) && annotated.iter().all(|slider| slider.name != global.name) {
                self.feed(&global, translation).map_err(locate)?;
            }
        }
        for index in 0..tokens.list.len() {
            if !self.edits.contains_key(&index) {
                self.replace_word(index).map_err(locate)?;
            }
        }
        Ok(UserStage {
            stage: self.stage,
            file: UserFile { name: file_name.into(), text: tokens.edited(&self.edits) },
            before: self.prologue(host, varyings),
            after: self.epilogue(host, varyings),
        })
    }

    fn drop_what_core_implies(&mut self) -> Result<(), Fault> {
        let tokens = self.tokens;
        if let Some(token) = tokens.directives("include").find(|&index| tokens.text(index) == "<") {
            let reason =
                format!("three.js's chunk <{}> is not here; paste in what is used of it", tokens.text(token + 1));
            return Err(Fault { token, reason });
        }
        let is_core = |&index: &usize| names::CORE_EXTENSIONS.iter().any(|end| tokens.text(index).ends_with(end));
        for index in tokens.directives("extension").filter(is_core) {
            let line = tokens.list[index].line;
            self.blank((index - 2..tokens.list.len()).take_while(|&index| tokens.list[index].line == line));
        }
        // As in `precision highp float;`.
        for index in
            (0..tokens.list.len()).filter(|&index| tokens.text(index) == "precision" && tokens.text(index + 3) == ";")
        {
            self.blank(index..=index + 3);
        }
        Ok(())
    }

    fn blank(&mut self, indices: impl Iterator<Item = usize>) {
        self.edits.extend(indices.map(|index| (index, String::new())));
    }

    /// Leaves the declaration in place, since others may share its statement, but under a name that nothing uses.
    fn set_aside(&mut self, token: usize) {
        self.edits.insert(token, format!("unused_{}", self.tokens.text(token)));
    }

    fn avoid_taken_names(&mut self) {
        let library = LIBRARY.map(|path| Tokens::of(built_in_source(path)));
        let ours: FxHashSet<&str> = library.iter().flat_map(globals::of).map(|global| global.name).collect();
        let tokens = self.tokens;
        for global in globals::of(tokens) {
            let is_ours = ours.contains(global.name);
            if global.name.starts_with("gl_") || is_ours && global.storage != Storage::Other {
                self.set_aside(global.token);
            } else if is_ours {
                self.renamed.insert(global.name, format!("{}_", global.name));
            }
        }
        let is_type = |word: &str| {
            ["float", "int", "bool", "void"].contains(&word)
                || ["vec", "ivec", "bvec", "mat", "sampler"]
                    .iter()
                    .any(|stem| word.strip_prefix(stem).is_some_and(|rest| rest.starts_with(['1', '2', '3', '4', 'C'])))
        };
        for pair in tokens.list.windows(2) {
            if (is_type(pair[0].text) || pair[0].text == "define") && names::TAKEN_SINCE.contains(&pair[1].text) {
                self.renamed.insert(pair[1].text, format!("{}_", pair[1].text));
            }
        }
    }

    fn supply_three_js(&mut self) {
        let attributes = if self.stage == Stage::Vertex { &names::THREE_JS_ATTRIBUTES[..] } else { &[] };
        for Supplied { name, type_name, value } in attributes.iter().chain(&names::THREE_JS_UNIFORMS) {
            match self.globals.iter().find(|global| global.name == *name) {
                // A `RawShaderMaterial` declares them itself.
                Some(&Global { token, type_name, storage, .. }) => {
                    let is_attribute = attributes.iter().any(|attribute| attribute.name == *name);
                    if storage == if is_attribute { Storage::Attribute } else { Storage::Uniform } {
                        self.set_aside(token);
                        self.stand_in(name, type_name, value);
                    }
                }
                None if self.tokens.mention(name) => self.stand_in(name, type_name, value),
                None => {}
            }
        }
    }

    fn stand_in(&mut self, name: &str, type_name: &str, value: &str) {
        let _ = writeln!(self.stand_ins, "{type_name} {name};");
        let _ = writeln!(self.assignments, "{name} = {type_name}({value});");
    }

    /// Finds a value for an input that the shader's own program would have set.
    fn feed(&mut self, global: &Global<'a>, translation: &mut Translation) -> Result<(), Fault> {
        let &Global { name, token, type_name, storage, is_bare } = global;
        if storage == Storage::Attribute {
            let reason =
                format!("the attribute {name} cannot be translated: a model has only a position, normal, uv and color");
            return Err(Fault { token, reason });
        }
        let is_set_by_meshink = name == "pass" || PASS_TEXTURES.contains(&name);
        if storage != Storage::Uniform || !is_bare || is_set_by_meshink {
            return Ok(());
        }
        translation.textures.ramp |= type_name == "sampler1D";
        translation.textures.environment |= type_name == "samplerCube";
        let texture = [["sampler1D", "u_ramp"], ["sampler2D", "glsl_model_texture"], ["samplerCube", "u_environment"]];
        if let Some([_, ours]) = texture.into_iter().find(|[sampler, _]| *sampler == type_name) {
            self.set_aside(token);
            self.renamed.insert(name, ours.into());
        } else if let Some(value) = names::value_by_name(name, type_name) {
            self.set_aside(token);
            self.stand_in(name, type_name, value);
        } else if translation.sliders.iter().all(|slider| slider.name != name) {
            translation.sliders.extend(Slider::for_unset(name, type_name));
        }
        Ok(())
    }

    fn replace_word(&mut self, index: usize) -> Result<(), Fault> {
        let tokens = self.tokens;
        let word = tokens.text(index);
        let replacement = match (word, self.stage) {
            _ if self.renamed.contains_key(word) => self.renamed[word].clone(),
            ("main", _) => "glsl_main".into(),
            ("attribute", _) | ("varying", Stage::Fragment) => "in".into(),
            ("varying", _) if matches!(tokens.text(index + 1), "in" | "out") => String::new(),
            ("varying", _) => "out".into(),
            ("unsigned", _) if tokens.text(index + 1) == "int" => {
                self.blank(index + 1..=index + 1);
                "uint".into()
            }
            ("sampler1D", _) => "sampler2D".into(),
            ("texture2D", _) if PASS_TEXTURES.contains(&tokens.text(index + 2)) => "texture".into(),
            ("gl_FragDepthEXT", _) => "gl_FragDepth".into(),
            ("gl_VerticesIn", Stage::Geometry) => "3".into(),
            ("gl_FragColor" | "gl_FragData", Stage::Fragment) => word.replacen("gl_", "glsl_", 1),
            _ if names::STILL_BUILT_IN.contains(&word) => return Ok(()),
            (_, Stage::Geometry) if word.starts_with("gl_") && word.ends_with("In") => self.corner_input(index)?,
            _ if word.starts_with("gl_") => {
                self.built_in(&word["gl_".len()..]).ok_or_else(|| untranslatable(index, word))?
            }
            _ if names::UNFED_SAMPLERS.contains(&word) => return Err(untranslatable(index, word)),
            _ if word == "ftransform" || word.starts_with("texture") && tokens.text(index + 1) == "(" => {
                let Some(ours) = self.built_in(word.trim_end_matches("EXT")) else { return Ok(()) };
                ours
            }
            _ => return Ok(()),
        };
        self.edits.insert(index, replacement);
        Ok(())
    }

    /// Our name for something that was built in, if this stage has it.
    fn built_in(&self, name: &str) -> Option<String> {
        if let Some(varying) = names::fixed_varying(self.stage, &format!("gl_{name}")) {
            return Some(format!("glsl_{varying}"));
        }
        let ours = format!("glsl_{name}");
        let is_defined = |path: &&str| {
            let is_word_end = |c: char| !c.is_ascii_alphanumeric() && c != '_';
            built_in_source(path).split(is_word_end).any(|word| word == ours)
        };
        self.files().iter().any(is_defined).then_some(ours)
    }

    /// `gl_PositionIn[corner]` becomes `gl_in[corner].gl_Position`, and so on.
    fn corner_input(&mut self, index: usize) -> Result<String, Fault> {
        let word = self.tokens.text(index);
        let (array, member) = match (word, names::fixed_varying(self.stage, word)) {
            ("gl_PositionIn" | "gl_PointSizeIn", _) => ("gl_in", word.trim_end_matches("In").into()),
            (_, Some(varying)) => ("glsl_in", format!("glsl_{varying}")),
            _ => return Err(untranslatable(index, word)),
        };
        // Without an index it is asked for its length.
        self.edits.extend(self.tokens.closing_bracket(index + 1).map(|close| (close, format!("].{member}"))));
        Ok(array.into())
    }

    fn files(&self) -> &'static [&'static str] {
        if self.stage == Stage::Vertex { &[STATE, ATTRIBUTES] } else { &[STATE] }
    }

    fn prologue(&self, host: &HostState, varyings: &Varyings) -> String {
        let mut text: String = self.files().iter().map(|path| format!("#include \"{path}\"\n")).collect();
        if self.stage == Stage::Geometry && !self.tokens.mention("max_vertices") {
            let output = &host.geometry;
            let _ = writeln!(text, "layout(triangles) in;");
            let _ = writeln!(text, "layout({}, max_vertices = {}) out;", output.primitive, output.most_vertices);
        }
        text += match self.colour_output() {
            Some("glsl_FragColor") => "layout(location = 0) out vec4 glsl_FragColor;\n",
            Some(_) => "layout(location = 0) out vec4 glsl_FragData[4];\n",
            None => "",
        };
        text + &varyings.declarations(self.stage, self.tokens) + &self.stand_ins
    }

    fn colour_output(&self) -> Option<&'static str> {
        let outputs = [["gl_FragData", "glsl_FragData[0]"], ["gl_FragColor", "glsl_FragColor"]];
        outputs
            .into_iter()
            .find(|[old, _]| self.stage == Stage::Fragment && self.tokens.mention(old))
            .map(|[_, ours]| ours)
    }

    fn epilogue(&self, host: &HostState, varyings: &Varyings) -> String {
        let defaults = if self.stage == Stage::Vertex { varyings.defaults() } else { String::new() };
        let finish =
            self.colour_output().map(|colour| format!("{colour} = glsl_premultiplied({colour}, {});\n", host.blends));
        format!("void main() {{\n{defaults}{}glsl_main();\n{}}}\n", self.assignments, finish.unwrap_or_default())
    }
}

fn untranslatable(token: usize, word: &str) -> Fault {
    Fault { token, reason: format!("{word} cannot be translated: Meshink has nothing to stand for it in this stage") }
}
