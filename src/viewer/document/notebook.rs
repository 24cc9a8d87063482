//! Keeps each model as it was left, with its notes, as a look named after the contents of its file. So it comes back
//! wherever the file has gone, and whatever it is called.

use std::fmt;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::memory::{self, Memory};
use super::pointing::Pointing;
use super::{Arrival, Document};
use crate::export::ExportError;
use crate::formats::{ReadError, bundled};
use crate::markup::{self, Explanation};
use crate::printable::printable;
use crate::scene::look::Look;
use crate::scene::{Scene, Settings};

const FOLDER: &str = "models";

/// A checksum and a length.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Fingerprint(String);

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Fingerprint {
    pub fn of_file(path: &Path) -> Option<Self> {
        // A pipe would have nothing left, or wait for more.
        Self::of(std::fs::File::open(path.is_file().then_some(path)?).ok()?).ok()
    }

    pub fn of_bundled(name: &str) -> Option<Self> {
        Self::of(bundled::file(name)?).ok()
    }

    pub fn of(contents: impl Read) -> io::Result<Self> {
        let mut reader = flate2::CrcReader::new(contents);
        let length = io::copy(&mut reader, &mut io::sink())?;
        Ok(Self(format!("{:08x}-{length}", reader.crc().sum())))
    }
}

/// The default keeps nothing.
#[derive(Default)]
pub struct Notebook {
    /// `None` if it must not be written.
    path: Option<PathBuf>,
    /// As the file has it.
    kept: Settings,
    /// It holds every setting, and not only the explanation.
    is_whole: bool,
    unknown: toml::Table,
}

impl Notebook {
    /// `config` is the folder of the remembered state.
    pub fn path_of(config: Option<&Path>, model: &Fingerprint) -> Option<PathBuf> {
        Some(config?.join(FOLDER).join(format!("{}.toml", crate::export::file_stem(&model.0))))
    }

    /// Never fails: what cannot be used is set aside, with a warning.
    pub fn open(memory: &Memory, model: Option<&Fingerprint>, warnings: &mut Vec<String>) -> Self {
        let path = model.and_then(|model| Self::path_of(memory.folder(), model));
        let Some(stored) = path.clone().filter(|path| path.exists()) else { return Self { path, ..Self::default() } };
        Self::read(&stored).unwrap_or_else(|error| Self {
            path: path.filter(|_| memory::set_aside(error, warnings)),
            ..Self::default()
        })
    }

    pub fn read(path: &Path) -> Result<Self, ReadError> {
        let (look, mut kept) = (Look::load(path)?, Settings::default());
        look.apply(&mut kept);
        Ok(Self { path: Some(path.into()), kept, is_whole: look.from_defaults, unknown: look.unknown })
    }

    /// All that was typed about a model.
    pub fn words_on(config: Option<&Path>, model: &Fingerprint) -> Vec<String> {
        let notebook = Self::path_of(config, model).and_then(|path| Self::read(&path).ok()).unwrap_or_default();
        let markup = &notebook.explanation().markup;
        let names = markup.parts.iter().map(|rule| &rule.name).chain(markup.branches.iter().map(|rule| &rule.name));
        markup.notes.iter().map(|note| &note.text).chain(names.flatten()).cloned().collect()
    }

    pub fn explanation(&self) -> &Explanation {
        &self.kept.explanation
    }

    /// `None` for a model that has not been left yet.
    pub fn as_it_was_left(&self) -> Option<&Settings> {
        self.is_whole.then_some(&self.kept)
    }

    /// Writes only if something has changed. Unless it `is_whole`, only the explanation is taken.
    fn keep(&mut self, settings: &Settings, is_whole: bool, model_name: &str) -> Result<(), ExportError> {
        let others = if is_whole { settings } else { &self.kept };
        let mut settings = Settings { explanation: settings.explanation.clone(), ..others.clone() };
        // Nobody should start inside a vessel.
        settings.explanation.vessels.fly.clear();
        settings.explanation.vessels.along = 0.0;
        let is_new = settings != self.kept || is_whole && !self.is_whole;
        let Some(path) = self.path.as_ref().filter(|_| is_new) else { return Ok(()) };
        self.is_whole |= is_whole;
        let mut look = Look::of(&settings, self.unknown.clone()).with_absolute_paths();
        look.from_defaults = self.is_whole;
        look.values.retain(|(key, _)| self.is_whole || markup::owns(key));
        // A failure is reported once, and the next change tries again.
        self.kept = settings;
        memory::write(path, &format!("# For {}\n{}", printable(model_name), look.to_toml()))
    }

    /// For contents that the file no longer has. A watched model would leave a file for every save.
    pub(super) fn discard_unless_marked(&self) {
        self.path
            .iter()
            .filter(|_| self.explanation().markup.is_empty())
            .for_each(|path| drop(std::fs::remove_file(path)));
    }
}

impl Document {
    /// Returns the notebook that was open.
    pub(super) fn turn_to_its_notes(&mut self, fingerprint: Option<&Fingerprint>, arrival: Arrival) -> Notebook {
        let mut warnings = Vec::new();
        let earlier = std::mem::replace(&mut self.notebook, Notebook::open(&self.memory, fingerprint, &mut warnings));
        warnings.iter().for_each(|warning| self.messages.complain(warning));
        self.pointing = Pointing::default();
        let explanation = &mut self.scene.settings.explanation;
        if arrival == Arrival::Reloaded {
            // It is the same model, with new contents to be known by.
            let own = std::mem::replace(&mut explanation.markup, self.notebook.explanation().markup.clone());
            explanation.markup_mut().take_in(&own);
            if earlier.path != self.notebook.path {
                earlier.discard_unless_marked();
            }
            self.keep_notes();
        } else {
            explanation.clone_from(self.notebook.explanation());
        }
        earlier
    }

    pub fn keep_notes(&mut self) {
        self.keep_in_the_notebook(false);
    }

    /// With every setting, so only once those have been drawn. A look that is not remembered is left out.
    pub(super) fn keep_as_it_is(&mut self) {
        self.keep_in_the_notebook(self.own_settings.is_none() && self.previous.is_none());
    }

    fn keep_in_the_notebook(&mut self, is_whole: bool) {
        if let Err(error) = self.notebook.keep(&self.scene.settings, is_whole, &self.scene.model.name) {
            self.messages.complain(&error);
        }
    }

    /// To a scene that can be drawn. That must cost no note, and give none to another model.
    pub fn fall_back_to(&mut self, mut scene: Scene) {
        if Arc::ptr_eq(scene.opened(), self.scene.opened()) || self.previous.is_none() {
            let (own, older) = (&self.scene.settings.explanation.markup, scene.settings.explanation.markup_mut());
            older.notes.clone_from(&own.notes);
            older.measures.clone_from(&own.measures);
        } else {
            self.return_to_the_previous_model();
        }
        self.scene = scene;
    }
}
