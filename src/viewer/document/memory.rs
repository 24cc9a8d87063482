//! What the window remembers from one run to the next: a look, with a `remembered` table added.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use toml::Table as Toml;

use super::stored::{Contents, Stored};
use crate::export::ExportError;
use crate::formats::Cause;
use crate::markup;
use crate::params::{ImageFile, Value};
use crate::scene::Settings;
use crate::scene::look::Look;

const STATE_FILE: &str = "state.toml";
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
    file: Stored,
}

struct State {
    look: Look,
    extras: Extras,
}

impl Contents for State {
    fn from_toml(mut toml: Toml) -> Result<Self, Cause> {
        let extras = toml.remove(EXTRAS_KEY).map(|extras| extras.try_into::<Extras>()).transpose();
        let look = Look::from_toml(toml)?;
        Ok(Self {
            look,
            extras: extras.map_err(|error| Cause::Unsupported(error.message().into()))?.unwrap_or_default(),
        })
    }

    fn to_toml(&self) -> Toml {
        let mut toml = self.look.to_toml();
        toml.extend(Toml::try_from(&self.extras).map(|extras| (EXTRAS_KEY.into(), extras.into())));
        toml
    }
}

pub fn usual_folder() -> Option<PathBuf> {
    directories::BaseDirs::new().map(|folders| folders.config_dir().join("meshink"))
}

impl Memory {
    /// Never fails: what cannot be used is set aside, with a warning.
    pub fn open(folder: Option<PathBuf>, warnings: &mut Vec<String>) -> Self {
        let mut file = Stored::at(folder.as_deref(), STATE_FILE);
        let Some(State { mut look, extras }) = file.read(warnings) else {
            return Self { folder, file, ..Self::default() };
        };
        let path = file.path().unwrap_or_default();
        warnings.extend(look.warnings().iter().map(|warning| format!("{}: {warning}", path.display())));
        look.values.retain(|(key, value)| match value {
            Value::Image(ImageFile(Some(image))) if !image.exists() => {
                warnings.push(format!("{key} is back to the built-in one, since {} is gone", image.display()));
                false
            }
            _ => true,
        });
        Self { folder, look, extras, file }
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
        self.file.save(&State { look, extras: self.extras.clone() })
    }
}
