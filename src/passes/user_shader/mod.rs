//! The user's own shaders. `docs/shaders.md` is their manual.

mod dialect;
mod slider;

use std::collections::BTreeMap;
use std::sync::Arc;

use dialect::{ExtraTextures, GeometryOutput, HostState};
use slider::Slider;

use crate::gpu::{GpuError, Stage, UserCode, UserFile};
use crate::params::Value;

const MOST_PASSES: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub struct UserShader {
    pub program: Arc<UserProgram>,
    /// For each of the program's sliders.
    pub values: Vec<Value>,
}

#[derive(Debug, Default, PartialEq)]
pub struct UserProgram {
    pub code: Arc<UserCode>,
    /// The style whose surface shader this replaces. With none, `passes` draw the whole picture.
    pub host: Option<String>,
    pub(super) passes: Vec<PassKind>,
    pub sliders: Vec<Slider>,
    pub(super) state: HostState,
    pub textures: ExtraTextures,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum PassKind {
    Model,
    Screen,
}

impl UserShader {
    /// Reads the pragmas and annotations, and translates old dialects. Whether it compiles shows only when it is drawn.
    pub fn new(
        stages: Vec<(Stage, UserFile)>,
        includes: BTreeMap<String, String>,
        styles: &[&str],
    ) -> Result<Self, GpuError> {
        let mut program = UserProgram { passes: vec![PassKind::Model], ..UserProgram::default() };
        for (name, text) in stages.iter().map(|(_, file)| (&file.name, &file.text)).chain(&includes) {
            for (number, line) in (1..).zip(text.lines()) {
                program
                    .read_line(line.trim(), styles)
                    .map_err(|fault| GpuError::Shader(format!("{name}:{number}: {fault}")))?;
            }
        }
        let translation = dialect::translate(stages, &program.state, &program.sliders).map_err(GpuError::Shader)?;
        program.code = Arc::new(UserCode { stages: translation.stages, includes });
        program.sliders.extend(translation.sliders);
        program.textures = translation.textures;
        Ok(Self {
            values: program.sliders.iter().map(|slider| slider.default.clone()).collect(),
            program: Arc::new(program),
        })
    }

    pub fn is_only_a_fragment_shader(&self) -> bool {
        self.program.code.stages.iter().all(|own| own.stage == Stage::Fragment)
    }

    /// Then the lines of the mesh may not lie on what it draws.
    pub fn may_move_the_surface(&self) -> bool {
        let usual = crate::gpu::built_in_source("passes/surface.vert");
        self.program.code.stages.iter().any(|own| own.stage != Stage::Fragment && own.file.text != usual)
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
            ["#pragma", "blend"] => self.state.blends = true,
            ["#pragma", "geometry", words @ ..] => self.state.geometry = geometry_output(words)?,
            ["uniform", "lowp" | "mediump" | "highp", type_name, declared @ ..]
            | ["uniform", type_name, declared @ ..] => {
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

/// `words` follow `#pragma geometry`.
fn geometry_output(words: &[&str]) -> Result<GeometryOutput, String> {
    /// Every driver allows this many.
    const MOST_VERTICES: u32 = 256;
    let usage = || {
        format!(
            "#pragma geometry takes triangles; then points, line_strip or triangle_strip; then 1 to {MOST_VERTICES} vertices"
        )
    };
    let &["triangles", primitive @ ("points" | "line_strip" | "triangle_strip"), count] = words else {
        return Err(usage());
    };
    let most_vertices = count.parse().ok().filter(|count| (1..=MOST_VERTICES).contains(count)).ok_or_else(usage)?;
    Ok(GeometryOutput { primitive: primitive.into(), most_vertices })
}
