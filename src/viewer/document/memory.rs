//! What the window remembers from one run to the next: a look, with a `remembered` table added.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use toml::Table as Toml;

use crate::export::{ExportError, PendingFile};
use crate::formats::{self, Cause, ReadError};
use crate::markup;
use crate::params::{ImageFile, Value};
use crate::scene::Settings;
use crate::scene::look::{Look, parse_toml};
use crate::scene::shader_files::{STAGES, ShaderFiles};

const STATE_FILE: &str = "state.toml";
const SHADER_FOLDER: &str = "shader";
const MODEL_TEXT_FILE: &str = "model.txt";
const EXTRAS_KEY: &str = "remembered";
/// These belong to one model or one moment, and would puzzle someone opening the next. A dot ends a group.
const FORGOTTEN: [&str; 8] =
    ["camera.", "clip.", "deform.", "subdivide.levels", "time", "hair.show", "spikes.show", "surface.show"];

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Extras {
    /// Logical pixels.
    pub window_size: Option<[u32; 2]>,
    /// Version 1 listed the last models here. They move to the library.
    #[serde(skip_serializing)]
    pub recent: Vec<PathBuf>,
    /// What the workbench saved was still being drawn.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub draws_workbench: bool,
    #[serde(flatten)]
    unknown: Toml,
}

/// The default remembers nothing and writes nothing.
#[derive(Default)]
pub struct Memory {
    folder: Option<PathBuf>,
    pub look: Look,
    pub extras: Extras,
    /// As the file has it.
    written: String,
    /// The state file is from a newer release, and must be left alone.
    is_read_only: bool,
}

pub fn usual_folder() -> Option<PathBuf> {
    directories::BaseDirs::new().map(|folders| folders.config_dir().join("meshink"))
}

impl Memory {
    /// Never fails: what cannot be used is set aside, with a warning.
    pub fn open(folder: Option<PathBuf>, warnings: &mut Vec<String>) -> Self {
        let path = folder.as_ref().map(|folder| folder.join(STATE_FILE)).filter(|path| path.exists());
        let mut memory = Self { folder, ..Self::default() };
        let Some(path) = path else { return memory };
        match memory.read(&path) {
            Ok(()) => {
                warnings.extend(memory.look.warnings().iter().map(|warning| format!("{}: {warning}", path.display())))
            }
            Err(error) => memory.is_read_only = !set_aside(error, warnings),
        }
        memory.look.values.retain(|(key, value)| match value {
            Value::Image(ImageFile(Some(image))) if !image.exists() => {
                warnings.push(format!("{key} is back to the built-in one, since {} is gone", image.display()));
                false
            }
            _ => true,
        });
        memory
    }

    fn read(&mut self, path: &Path) -> Result<(), ReadError> {
        let text = formats::read_text(path)?;
        let parse = |mut toml: Toml| {
            let extras = toml.remove(EXTRAS_KEY).map(|extras| extras.try_into::<Extras>());
            let look = Look::from_toml(toml)?;
            Ok((
                look,
                extras.transpose().map_err(|error| Cause::Unsupported(error.message().into()))?.unwrap_or_default(),
            ))
        };
        (self.look, self.extras) = parse_toml(&text).and_then(parse).map_err(|cause| ReadError::at(path, cause))?;
        self.written = text;
        Ok(())
    }

    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Writes only if something has changed.
    pub fn save(&mut self, settings: &Settings) -> Result<(), ExportError> {
        let mut look = Look::of(settings, self.look.unknown.clone()).with_absolute_paths();
        look.markup = Default::default();
        look.values.retain(|(key, _)| !markup::owns(key));
        look.values.retain(|(key, _)| {
            !FORGOTTEN.iter().any(|entry| key == entry || (entry.ends_with('.') && key.starts_with(entry)))
        });
        let mut toml = look.to_toml();
        toml.extend(Toml::try_from(&self.extras).map(|extras| (EXTRAS_KEY.into(), extras.into())));
        let text = toml.to_string();
        match &self.folder {
            Some(folder) if !self.is_read_only && text != self.written => {
                self.written = text;
                write(&folder.join(STATE_FILE), &self.written)
            }
            _ => Ok(()),
        }
    }

    /// The editor's shader and pasted model, as last saved.
    pub fn workbench(&self) -> (Option<ShaderFiles>, String) {
        let Some(folder) = self.folder.as_ref().map(|folder| folder.join(SHADER_FOLDER)) else {
            return Default::default();
        };
        (ShaderFiles::read(&folder).ok(), self.workbench_text(MODEL_TEXT_FILE).unwrap_or_default())
    }

    pub fn workbench_text(&self, name: &str) -> Option<String> {
        formats::read_text(&self.folder.as_ref()?.join(SHADER_FOLDER).join(name)).ok()
    }

    /// Returns the folder, which `--shader` can read too; `None` if nothing is being remembered.
    pub fn keep_workbench(&self, files: &ShaderFiles, model_text: &str) -> Result<Option<PathBuf>, ExportError> {
        let Some(folder) = self.folder.as_ref().map(|folder| folder.join(SHADER_FOLDER)) else { return Ok(None) };
        for ((_, extension, _), file) in STAGES.iter().zip(&files.stages) {
            let name = format!("shader.{extension}");
            match file {
                Some(file) => write(&folder.join(&name), &file.text)?,
                // A stage that is switched off is kept, under a name that is not read.
                None => drop(std::fs::rename(folder.join(&name), folder.join(format!("{name}.off")))),
            }
        }
        files.includes.iter().try_for_each(|(name, text)| write(&folder.join(name), text))?;
        write(&folder.join(MODEL_TEXT_FILE), model_text).map(|()| Some(folder))
    }
}

/// For a file that cannot be read. Returns whether a new one may take its place: not that of a newer release.
pub(super) fn set_aside(error: ReadError, warnings: &mut Vec<String>) -> bool {
    if matches!(error.cause, Cause::Newer { .. } | Cause::Io(_)) {
        warnings.push(format!("{error}. It is left as it is, and nothing will be remembered in it"));
        return false;
    }
    let (path, stem) = (&error.path, error.path.file_stem().unwrap_or_default().display());
    let names = (1..).map(|number| path.with_file_name(format!("{stem}-damaged-{number}.toml")));
    let aside = names.into_iter().find(|name| !name.exists()).unwrap_or_default();
    warnings.push(format!("{error}. It is set aside as {}", aside.display()));
    std::fs::rename(path, &aside).is_ok()
}

pub(super) fn write(path: &Path, text: &str) -> Result<(), ExportError> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder).map_err(|cause| ExportError::Write { path: folder.into(), cause })?;
    PendingFile::replacing(path)?.finish_with(text.as_bytes()).map(drop)
}
