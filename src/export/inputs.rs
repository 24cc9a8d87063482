//! The files that a run reads. No export replaces one of them.

use std::cell::LazyCell;
use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::ExportError;
use super::atomic::PendingFile;
use crate::formats::{self, Access};
use crate::mesh::Model;
use crate::scene::Settings;

/// What each file is to the run, in words, by its canonical path.
type Roles = FxHashMap<PathBuf, String>;

#[derive(Default)]
pub struct Inputs {
    known: Roles,
    /// Finding these means reading every model of a batch, which is needed only if an output exists already.
    of_batch: Option<LazyCell<Roles, Box<dyn FnOnce() -> Roles>>>,
}

impl Inputs {
    pub fn add_model(&mut self, model: &Model) {
        self.known.extend(roles_of_model(&model.name, model.files.clone()));
    }

    /// Models that may not have been loaded yet.
    pub fn add_batch(&mut self, models: Vec<PathBuf>, access: Access) {
        let files_of =
            move |model: &PathBuf| roles_of_model(&model.to_string_lossy(), formats::files_of(model, &access));
        self.of_batch = Some(LazyCell::new(Box::new(move || models.iter().flat_map(files_of).collect())));
    }

    /// Every image that they name, whether or not this style draws with it.
    pub fn add_settings(&mut self, settings: &Settings) {
        for (key, image) in settings.images() {
            for file in image.files().unwrap_or_default() {
                self.add(&file, format!("the image of {key}"));
            }
        }
    }

    pub fn add_look(&mut self, path: &Path) {
        self.add(path, "the look that is being used".into());
    }

    fn add(&mut self, path: &Path, role: String) {
        self.known.extend(path.canonicalize().ok().map(|path| (path, role)));
    }

    /// A file that will replace whatever is at `path`, unless that is an input.
    pub fn output(&self, path: &Path) -> Result<PendingFile, ExportError> {
        match path.canonicalize().ok().and_then(|existing| self.role_of(&existing)) {
            Some(role) => {
                let cause = io::Error::other(format!("it is {role}; choose another name"));
                Err(ExportError::Write { path: path.into(), cause })
            }
            None => PendingFile::replacing(path),
        }
    }

    fn role_of(&self, canonical: &Path) -> Option<&String> {
        self.known.get(canonical).or_else(|| self.of_batch.as_ref()?.get(canonical))
    }
}

fn roles_of_model(name: &str, files: Vec<PathBuf>) -> Roles {
    files.into_iter().map(|file| (file, format!("the model {name}'s own texture, or another of its files"))).collect()
}
