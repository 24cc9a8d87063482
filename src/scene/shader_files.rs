//! A user's shader as a folder of files, or as the texts of the overlay's editor.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::formats::{self, Cause, ReadError};
use crate::gpu::{GpuError, Stage, UserFile};
use crate::passes::user_shader::UserShader;
use crate::styles::{Style, TABLE};

/// Each stage's file extension, and the word that a `.glsl` file for it is named by.
pub const STAGES: [(Stage, &str, &str); 3] =
    [(Stage::Vertex, "vert", "vertex"), (Stage::Geometry, "geom", "geometry"), (Stage::Fragment, "frag", "fragment")];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ShaderFiles {
    /// In the order of [`STAGES`].
    pub stages: [Option<UserFile>; 3],
    pub includes: BTreeMap<String, String>,
}

impl ShaderFiles {
    pub fn read(folder: &Path) -> Result<Self, ReadError> {
        let refuse = |reason: String| ReadError::at(folder, Cause::Unsupported(reason));
        let entries = std::fs::read_dir(folder).map_err(|error| ReadError::at(folder, error.into()))?;
        let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        paths.sort();
        let mut files = Self::default();
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let stage = STAGES.iter().position(|(_, extension, word)| {
                name.ends_with(&format!(".{extension}")) || name == format!("{word}.glsl")
            });
            // Editors leave hidden copies about.
            if name.starts_with('.') || (stage.is_none() && !name.ends_with(".glsl")) {
                continue;
            }
            let text = formats::read_text(&path)?;
            match stage.map(|stage| &mut files.stages[stage]) {
                Some(Some(first)) => {
                    return Err(refuse(format!("{} and {name} are both for the same stage", first.name)));
                }
                Some(slot) => *slot = Some(UserFile { name, text }),
                None => drop(files.includes.insert(name, text)),
            }
        }
        if files.stages.iter().all(Option::is_none) {
            return Err(refuse("it has no .vert, .geom or .frag file".into()));
        }
        Ok(files)
    }

    /// The vertex and fragment shaders that draw a style's surface.
    pub fn of_style(style: Style) -> Self {
        let fragment = crate::gpu::built_in_source(&style.surface_shader()).replacen(
            '\n',
            &format!("\n#pragma style {}\n", style.row().name),
            1,
        );
        let file = |extension, text| Some(UserFile { name: format!("shader.{extension}"), text });
        Self {
            stages: [
                file("vert", crate::gpu::built_in_source("passes/surface.vert").into()),
                None,
                file("frag", fragment),
            ],
            ..Self::default()
        }
    }

    /// A folder of `glsl/examples`.
    pub fn example(name: &str) -> Self {
        let stages = STAGES.map(|(_, extension, _)| {
            let text = crate::gpu::built_in_source(&format!("examples/{name}/shader.{extension}"));
            (!text.is_empty()).then(|| UserFile { name: format!("shader.{extension}"), text: text.into() })
        });
        Self { stages, ..Self::default() }
    }

    pub fn to_shader(&self) -> Result<UserShader, GpuError> {
        let stages =
            STAGES.iter().zip(&self.stages).filter_map(|((stage, ..), file)| Some((*stage, file.clone()?))).collect();
        UserShader::new(stages, self.includes.clone(), &TABLE.iter().map(|row| row.name).collect::<Vec<_>>())
    }
}
