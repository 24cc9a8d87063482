//! The user's own shaders. `docs/shaders.md` is their manual.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use nalgebra::Vector3;

use crate::gpu::{GpuError, Stage, UserCode, UserFile};
use crate::params::{Colour, Value, ValueKind};

const MOST_PASSES: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub struct UserShader {
    pub program: Arc<UserProgram>,
    /// For each of the program's sliders.
    pub values: Vec<Value>,
}

#[derive(Debug, PartialEq)]
pub struct UserProgram {
    pub code: Arc<UserCode>,
    /// The style whose surface shader this replaces. With none, `passes` draw the whole picture.
    pub host: Option<String>,
    pub(super) passes: Vec<PassKind>,
    pub sliders: Vec<Slider>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum PassKind {
    Model,
    Screen,
}

/// An annotated uniform.
#[derive(Debug, PartialEq)]
pub struct Slider {
    pub name: String,
    pub help: String,
    pub range: RangeInclusive<f32>,
    pub default: Value,
}

impl UserShader {
    /// Reads the pragmas and annotations. Whether it compiles shows only when it is drawn.
    pub fn new(
        stages: Vec<(Stage, UserFile)>,
        includes: BTreeMap<String, String>,
        styles: &[&str],
    ) -> Result<Self, GpuError> {
        let code = Arc::new(UserCode { stages, includes });
        let mut program =
            UserProgram { code: code.clone(), host: None, passes: vec![PassKind::Model], sliders: Vec::new() };
        let stages = code.stages.iter().map(|(_, file)| (&file.name, &file.text));
        for (name, text) in stages.chain(&code.includes) {
            for (number, line) in (1..).zip(text.lines()) {
                program
                    .read_line(line.trim(), styles)
                    .map_err(|fault| GpuError::Shader(format!("{name}:{number}: {fault}")))?;
            }
        }
        Ok(Self {
            values: program.sliders.iter().map(|slider| slider.default.clone()).collect(),
            program: Arc::new(program),
        })
    }

    pub fn is_only_a_fragment_shader(&self) -> bool {
        self.program.code.stages.iter().all(|(stage, _)| *stage == Stage::Fragment)
    }

    /// Keeps the sliders where the user left them, unless the source has changed them too.
    pub fn inherit(&mut self, older: &Self) {
        for (slider, value) in older.program.sliders.iter().zip(&older.values) {
            if let Some(index) = self.program.sliders.iter().position(|same| same == slider) {
                self.values[index] = value.clone();
            }
        }
    }
}

impl UserProgram {
    fn read_line(&mut self, line: &str, styles: &[&str]) -> Result<(), String> {
        let (code, comment) = line.split_once("//").unwrap_or((line, ""));
        match code.split_whitespace().collect::<Vec<_>>().as_slice() {
            ["#pragma", "style", name] if styles.contains(name) => self.host = Some((*name).into()),
            ["#pragma", "style", ..] => return Err(format!("#pragma style takes one of {}", styles.join(", "))),
            ["#pragma", "passes", kinds @ ..] => {
                let kind = |word: &&str| {
                    [("model", PassKind::Model), ("screen", PassKind::Screen)]
                        .into_iter()
                        .find(|(name, _)| name == word)
                };
                let kinds: Option<Vec<_>> = kinds.iter().map(|word| Some(kind(word)?.1)).collect();
                let kinds = kinds.filter(|kinds| (1..=MOST_PASSES).contains(&kinds.len()));
                self.passes =
                    kinds.ok_or(format!("#pragma passes takes 1 to {MOST_PASSES} words, each model or screen"))?;
            }
            ["uniform", type_name, declared @ ..] => {
                let slider = Slider::read(type_name, &declared.concat(), comment.trim())?;
                self.sliders.extend(
                    slider
                        .filter(|new| self.sliders.iter().all(|known| known.name != new.name))
                        .into_iter()
                        .collect::<Vec<_>>(),
                );
            }
            _ => {}
        }
        Ok(())
    }
}

impl Slider {
    /// `declared` is such as `amount=0.5;`. `None` if the comment is no annotation.
    fn read(type_name: &str, declared: &str, comment: &str) -> Result<Option<Self>, String> {
        let (annotation, rest) = comment.split_once(char::is_whitespace).unwrap_or((comment, ""));
        let (range, help) = match annotation {
            "range" => {
                let (limits, help) = rest.trim().split_once(char::is_whitespace).unwrap_or((rest.trim(), ""));
                let range =
                    limits.split_once("..").and_then(|(low, high)| Some(low.parse::<f32>().ok()?..=high.parse().ok()?));
                let is_usable =
                    |range: &RangeInclusive<f32>| range.start() < range.end() && range.end() - range.start() < 1e9;
                (range.filter(is_usable).ok_or("a range is written as in `// range 0..1`")?, help)
            }
            "colour" | "color" | "switch" => (0.0..=1.0, rest),
            _ => return Ok(None),
        };
        let (name, initial) =
            declared.trim_end_matches(';').split_once('=').unwrap_or((declared.trim_end_matches(';'), ""));
        let words = initial.trim_start_matches("vec3").split(['(', ',', ')']);
        let words = words.filter(|word| !word.is_empty() && annotation != "switch");
        let numbers: Result<Vec<f32>, _> = words.map(|word| word.trim_end_matches(['f', 'F']).parse()).collect();
        let numbers = numbers.map_err(|_| "an annotated uniform must start from plain numbers")?;
        let number = |index: usize| numbers.get(index).or(numbers.first()).copied().unwrap_or(*range.start());
        let default = match (type_name, annotation) {
            ("float", "range") => Value::Number(number(0)),
            ("int", "range") if *range.start() >= 0.0 => Value::Count(number(0) as u32),
            ("vec3", "range") => Value::Vector(Vector3::from_fn(|index, _| number(index))),
            ("vec3", "colour" | "color") => Value::Colour(Colour([0, 1, 2].map(number))),
            ("bool", "switch") => Value::Switch(initial == "true"),
            _ => return Err("range suits a float, a vec3 or an int from 0 up; colour a vec3; and switch a bool".into()),
        };
        Ok(Some(Self { name: name.into(), help: help.trim().into(), range, default }))
    }

    pub fn kind(&self) -> ValueKind {
        match self.default {
            Value::Count(_) => ValueKind::Count(*self.range.start() as u32..=*self.range.end() as u32),
            Value::Vector(_) => ValueKind::Vector(self.range.clone()),
            Value::Colour(_) => ValueKind::Colour,
            Value::Switch(_) => ValueKind::Switch,
            _ => ValueKind::Number(self.range.clone()),
        }
    }
}
