//! Turns the files under `glsl` into compilable source.
//!
//! `#include "lib/x.glsl"` pastes a file once. A name such as `s_hair_length` stands for the setting `hair.length`
//! and is declared for the shader: numbers, vectors and colours as uniforms; switches and choices as constants, since
//! software renderers pay for both sides of a branch.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::Stage;
use super::built_in::{built_in_text, missing};
use crate::params::{Spec, Table, Value, ValueKind};

/// Shader stages that the user wrote, to stand in for a recipe's.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct UserCode {
    pub stages: Vec<UserStage>,
    /// Their own files for `#include`, by name.
    pub includes: BTreeMap<String, String>,
}

impl UserCode {
    pub fn mentions(&self, word: &str) -> bool {
        self.stages.iter().map(|stage| &stage.file.text).chain(self.includes.values()).any(|text| text.contains(word))
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct UserStage {
    pub stage: Stage,
    pub file: UserFile,
    /// What a translation puts round the file. It is kept apart, so that the file's lines keep their numbers.
    pub before: String,
    pub after: String,
}

impl UserStage {
    pub fn plain(stage: Stage, file: UserFile) -> Self {
        Self { stage, file, before: String::new(), after: String::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UserFile {
    pub name: String,
    pub text: String,
}

/// One shader stage with its includes pasted in.
#[derive(Clone, Default)]
pub struct Source {
    body: String,
    /// `#extension` lines, which must come before any declaration.
    extensions: String,
    /// Indexed by the source numbers in `#line`.
    files: Vec<String>,
}

impl Source {
    /// Adds a file of the user's, or else the built-in one at `path`.
    pub fn append(&mut self, path: &str, user: Option<(&UserStage, &UserCode)>) -> Result<(), String> {
        match user {
            Some((UserStage { file, before, after, .. }, code)) => {
                let translation = format!("the translation of {}", file.name);
                self.paste(&translation, before, &BTreeMap::new())?;
                self.paste(&file.name, &file.text, &code.includes)?;
                self.paste(&translation, after, &BTreeMap::new())
            }
            None => self.paste(path, built_in_text(path).ok_or_else(|| missing(path))?, &BTreeMap::new()),
        }
    }

    pub fn define(&mut self, name_and_value: &str) {
        let _ = writeln!(self.body, "#define {name_and_value}");
    }

    fn paste(&mut self, path: &str, text: &str, includes: &BTreeMap<String, String>) -> Result<(), String> {
        let number = self.files.len();
        self.files.push(path.into());
        let _ = writeln!(self.body, "#line 1 {number}");
        for (line_number, line) in (1..).zip(text.lines()) {
            if let Some(argument) = line.trim_start().strip_prefix("#include") {
                let included = argument.split('"').nth(1).unwrap_or_default();
                if !self.files.iter().any(|file| file == included) {
                    let missing = || format!("{path}:{line_number}: there is no \"{included}\" to include");
                    let text = includes.get(included).map(String::as_str).or_else(|| built_in_text(included));
                    self.paste(included, text.ok_or_else(missing)?, includes)?;
                }
                let _ = writeln!(self.body, "#line {} {number}", line_number + 1);
            } else if line.trim_start().starts_with("#extension") {
                let _ = writeln!(self.extensions, "{}", line.split("//").next().unwrap_or_default());
                self.body.push('\n');
            } else {
                // The version is written above the declarations instead.
                let is_version = line.trim_start().starts_with("#version");
                let line = if is_version { line.find("/*").map_or("", |comment| &line[comment..]) } else { line };
                // Some drivers refuse other characters even in a comment.
                self.body.extend(line.chars().map(|c| if c.is_ascii() && c != '\0' { c } else { ' ' }));
                self.body.push('\n');
                if line.contains("out") && line.contains("location") {
                    self.name_outputs(line);
                    let _ = writeln!(self.body, "#line {} {number}", line_number + 1);
                }
            }
        }
        Ok(())
    }

    /// For `passes/spare_layers.glsl`. As macros, since only the compiler knows which `#if` holds.
    fn name_outputs(&mut self, line: &str) {
        for statement in line.split("//").next().unwrap_or_default().split(';') {
            let is_a_gap = |c: char| !c.is_ascii_alphanumeric() && c != '_';
            let is_a_word = |word: &&str| !["", "lowp", "mediump", "highp"].contains(word);
            let words: Vec<&str> = statement.split(is_a_gap).filter(is_a_word).collect();
            let ["layout", "location", first, "out", kind, name, length @ ..] = &words[..] else { continue };
            let (Ok(first), length) =
                (first.parse::<u8>(), length.first().and_then(|length| length.parse::<u8>().ok()))
            else {
                continue;
            };
            for index in 0..length.unwrap_or(1) {
                let (location, element) =
                    (first.saturating_add(index), length.map(|_| format!("[{index}]")).unwrap_or_default());
                self.define(&format!("OUTPUT_{location} {name}{element}"));
                self.define(&format!("OUTPUT_{location}_TYPE {kind}"));
            }
        }
    }

    pub fn includes(&self, path: &str) -> bool {
        self.files.iter().any(|file| file == path)
    }

    pub fn body(&self) -> &str {
        &self.body
    }

    /// The names in the source that could be settings.
    pub fn setting_names(&self) -> BTreeSet<&str> {
        self.body
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
            .filter(|word| word.starts_with("s_"))
            .collect()
    }

    pub fn with_preamble(&self, preamble: &str) -> String {
        format!("#version 330 core\n{}{preamble}{}", self.extensions, self.body)
    }

    /// Puts file names into a driver's log. Mesa writes `2:14(3):`, NVIDIA `2(14) :` and others `ERROR: 2:14:`.
    pub fn name_files_in(&self, log: &str) -> String {
        let name_file = |line: &str| {
            let text = line.trim_start_matches("ERROR: ").trim_start_matches("WARNING: ");
            let (file, rest) = text.split_once([':', '('])?;
            let digits = rest.find(|c: char| !c.is_ascii_digit()).filter(|&end| end > 0)?;
            let message = rest[digits..].split_once(':')?.1.trim();
            Some(format!("{}:{}: {message}", self.files.get(file.parse::<usize>().ok()?)?, &rest[..digits]))
        };
        let lines = log.lines().filter(|line| !line.trim().is_empty());
        lines.map(|line| name_file(line).unwrap_or_else(|| line.into())).collect::<Vec<_>>().join("\n")
    }
}

/// The name by which shaders know a setting.
pub fn name_of(spec: &Spec) -> String {
    format!("s_{}", spec.key.replace('.', "_"))
}

/// The value of a setting that is compiled in, or `None` for a uniform.
pub fn constant(value: &Value) -> Option<usize> {
    match value {
        Value::Switch(on) => Some(usize::from(*on)),
        Value::Choice(index) => Some(*index),
        Value::Image(file) => Some(usize::from(file.0.is_some())),
        _ => None,
    }
}

/// `settings` are those that the source names, and `all` give the names of choices.
pub fn preamble(defines: &[&str], settings: &[Spec], all: &[Spec], values: &dyn Table) -> String {
    let mut lines: BTreeSet<String> = defines.iter().map(|define| format!("#define {define}\n")).collect();
    for spec in settings {
        let name = name_of(spec);
        let fixed = values.get(spec.key).and_then(|value| constant(&spec.resolve(value))).unwrap_or_default();
        lines.insert(match &spec.kind {
            ValueKind::Number(_) => format!("uniform float {name};\n"),
            ValueKind::Count(_) => format!("uniform int {name};\n"),
            ValueKind::Vector(_) | ValueKind::Colour => format!("uniform vec3 {name};\n"),
            // A comparison works both in `#if` and in `if`.
            ValueKind::Switch | ValueKind::Image => format!("#define {name} ({fixed} != 0)\n"),
            ValueKind::Text { .. } => String::new(),
            ValueKind::Choice(_) => format!("#define {name} {fixed}\n"),
        });
    }
    for spec in all {
        if let ValueKind::Choice(choices) = &spec.kind {
            lines.extend(choices.names.iter().enumerate().map(|(index, choice)| {
                let label = format!("{}_{choice}", choices.noun).replace('+', "plus_");
                format!("#define {} {index}\n", label.to_uppercase().replace(['-', ' '], "_").replace("__", "_MINUS_"))
            }));
        }
    }
    lines.into_iter().collect()
}
