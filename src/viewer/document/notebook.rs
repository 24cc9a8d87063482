//! Keeps each model's notes, measures and part choices, as a look named after the contents of its file. So they come
//! back wherever the file has gone, and whatever it is called.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::memory::{self, Memory};
use super::pointing::Pointing;
use super::{Arrival, Document};
use crate::export::ExportError;
use crate::formats::bundled;
use crate::markup::{self, Explanation};
use crate::printable::printable;
use crate::scene::look::Look;
use crate::scene::{Scene, Settings};

const FOLDER: &str = "models";

/// A checksum and a length.
#[derive(Clone, Debug, PartialEq)]
pub struct Fingerprint(String);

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
    kept: Explanation,
    unknown: toml::Table,
}

impl Notebook {
    /// Never fails: what cannot be used is set aside, with a warning.
    pub fn open(memory: &Memory, model: Option<&Fingerprint>, warnings: &mut Vec<String>) -> Self {
        let path =
            memory.folder().zip(model).map(|(folder, model)| folder.join(FOLDER).join(format!("{}.toml", model.0)));
        let Some(stored) = path.clone().filter(|path| path.exists()) else { return Self { path, ..Self::default() } };
        match Look::load(&stored) {
            Ok(look) => {
                let mut settings = Settings::default();
                look.apply(&mut settings);
                Self { path, kept: settings.explanation, unknown: look.unknown }
            }
            Err(error) => Self { path: path.filter(|_| memory::set_aside(error, warnings)), ..Self::default() },
        }
    }

    pub fn explanation(&self) -> &Explanation {
        &self.kept
    }

    /// Writes only if something has changed.
    pub fn keep(&mut self, explanation: &Explanation, model_name: &str) -> Result<(), ExportError> {
        let mut explanation = explanation.clone();
        // A flight is a camera.
        explanation.vessels.fly.clear();
        explanation.vessels.along = 0.0;
        let Some(path) = self.path.as_ref().filter(|_| explanation != self.kept) else { return Ok(()) };
        let mut look =
            Look::of(&Settings { explanation: explanation.clone(), ..Settings::default() }, self.unknown.clone());
        look.from_defaults = false;
        look.values.retain(|(key, _)| markup::owns(key));
        // A failure is reported once, and the next change tries again.
        self.kept = explanation;
        memory::write(path, &format!("# For {}\n{}", printable(model_name), look.to_toml()))
    }
}

impl Document {
    pub(super) fn turn_to_its_notes(&mut self, fingerprint: Option<Fingerprint>, arrival: Arrival) {
        let mut warnings = Vec::new();
        self.notebook = Notebook::open(&self.memory, fingerprint.as_ref(), &mut warnings);
        warnings.iter().for_each(|warning| self.messages.complain(warning));
        self.pointing = Pointing::default();
        let explanation = &mut self.scene.settings.explanation;
        if arrival == Arrival::Reloaded {
            // It is the same model, with new contents to be known by.
            let own = std::mem::replace(&mut explanation.markup, self.notebook.explanation().markup.clone());
            explanation.markup_mut().take_in(&own);
            self.keep_notes();
        } else {
            explanation.clone_from(self.notebook.explanation());
        }
    }

    pub fn keep_notes(&mut self) {
        if let Err(error) = self.notebook.keep(&self.scene.settings.explanation, &self.scene.model.name) {
            self.messages.complain(&error);
        }
    }

    /// To a scene that can be drawn. That must cost no note, and give none to another model.
    pub fn fall_back_to(&mut self, mut scene: Scene) {
        if scene.model.facts.bounds == self.scene.model.facts.bounds && scene.model.name == self.scene.model.name {
            let (own, older) = (&self.scene.settings.explanation.markup, scene.settings.explanation.markup_mut());
            older.notes.clone_from(&own.notes);
            older.measures.clone_from(&own.measures);
        } else {
            self.notebook = Notebook::default();
        }
        self.scene = scene;
    }
}
