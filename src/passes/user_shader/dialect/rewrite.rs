//! Rewrites one old stage.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::globals::{self, Storage};
use super::names;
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

/// What cannot be translated, and the index of its token.
pub struct Fault {
    pub token: usize,
    pub reason: String,
}

pub struct Rewrite<'a> {
    pub(super) stage: Stage,
    pub(super) tokens: &'a Tokens<'a>,
    pub(super) edits: Edits,
    /// For every use of a word.
    pub(super) renamed: FxHashMap<&'a str, String>,
    /// The declarations of global variables that stand in for inputs, and their names.
    pub(super) stand_ins: String,
    pub(super) stood_in: FxHashSet<&'a str>,
}

impl<'a> Rewrite<'a> {
    pub fn new(stage: Stage, tokens: &'a Tokens<'a>) -> Self {
        Self {
            stage,
            tokens,
            edits: Edits::new(),
            renamed: FxHashMap::default(),
            stand_ins: String::new(),
            stood_in: FxHashSet::default(),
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
        self.feed_inputs(annotated, translation).map_err(locate)?;
        self.keep_sampler_parameters();
        for index in 0..tokens.list.len() {
            if !self.edits.contains_key(&index) {
                self.replace_word(index, varyings).map_err(locate)?;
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
    pub(super) fn set_aside(&mut self, token: usize) {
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
        for words in tokens.list.windows(3).filter(|words| names::TAKEN_SINCE.contains(&words[1].text)) {
            let [before, word, after] = [0, 1, 2].map(|index| words[index].text);
            let is_type = names::is_plain_type(before) || before.starts_with("mat") && before.len() <= "mat2x2".len();
            if is_type
                || before.starts_with("sampler")
                || matches!(before, "void" | "define")
                || matches!(after, "=" | "," | ";")
            {
                self.renamed.insert(word, format!("{word}_"));
            }
        }
    }

    /// A function's own sampler may have the name of a uniform, which is about to be replaced.
    fn keep_sampler_parameters(&mut self) {
        let tokens = self.tokens;
        for index in (1..tokens.list.len()).filter(|&index| tokens.text(index - 1).starts_with("sampler")) {
            let name = tokens.text(index);
            if self.renamed.contains_key(name) && !self.edits.contains_key(&index) {
                let uses = (index..tokens.end_of_function(index)).filter(|&index| tokens.text(index) == name);
                self.edits.extend(uses.map(|index| (index, format!("{name}_"))));
            }
        }
    }

    fn replace_word(&mut self, index: usize, varyings: &Varyings) -> Result<(), Fault> {
        let tokens = self.tokens;
        let word = tokens.text(index);
        let replacement = match (word, self.stage) {
            _ if self.renamed.contains_key(word) => self.renamed[word].clone(),
            ("main", _) => "glsl_main".into(),
            ("__VERSION__", _) => tokens.version().unwrap_or(110).to_string(),
            ("varying", _) if matches!(tokens.text(index + 1), "in" | "out") => String::new(),
            ("attribute", _) | ("varying", Stage::Fragment) => "in".into(),
            ("varying", _) => "out".into(),
            ("unsigned", _) if tokens.text(index + 1) == "int" => {
                self.blank(index + 1..=index + 1);
                "uint".into()
            }
            ("sampler1D", _) => "sampler2D".into(),
            ("texture2D", _) if names::PASS_UNIFORMS.contains(&tokens.text(index + 2)) => "texture".into(),
            ("gl_Color", Stage::Fragment) if varyings.is_two_sided => {
                "(gl_FrontFacing ? glsl_FrontColor : glsl_BackColor)".into()
            }
            ("gl_FragDepthEXT", _) => "gl_FragDepth".into(),
            ("gl_VerticesIn", Stage::Geometry) => "3".into(),
            ("gl_FragColor" | "gl_FragData", Stage::Fragment) => word.replacen("gl_", "glsl_", 1),
            _ if names::STILL_BUILT_IN.contains(&word) => return Ok(()),
            (_, Stage::Geometry) if word.starts_with("gl_") && word.ends_with("In") => self.corner_input(index)?,
            _ if word.starts_with("gl_") => {
                self.built_in(&word["gl_".len()..]).ok_or_else(|| untranslatable(index, word))?
            }
            _ if word == "ftransform" || word.starts_with("texture") => {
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
        let [before, after] = match self.colour_output() {
            Some(colour) => [String::new(), format!("{colour} = glsl_premultiplied({colour}, {});\n", host.blends)],
            None if self.stage == Stage::Vertex => [varyings.defaults(), varyings.clamps()],
            None => Default::default(),
        };
        format!("void main() {{\n{before}glsl_main();\n{after}}}\n")
    }
}

fn untranslatable(token: usize, word: &str) -> Fault {
    Fault { token, reason: format!("{word} cannot be translated: Meshink has nothing to stand for it in this stage") }
}
