//! When the document's notes are written, and what becomes of those that cannot be.

use std::path::Path;
use std::sync::Arc;

use super::library::Change;
use super::notebook::{Fingerprint, Notebook};
use super::pointing::Pointing;
use super::{Arrival, Document};
use crate::scene::Scene;

impl Document {
    /// For the model that has just been opened, from `path` if it is a file. Returns the notebook that was open.
    pub fn open_notebook(
        &mut self,
        path: Option<&Path>,
        fingerprint: Option<Fingerprint>,
        warnings: &mut Vec<String>,
    ) -> Notebook {
        let (config, model) = (self.memory.folder(), self.scene.opened());
        let waiting =
            self.unsaved.iter().position(|notebook| fingerprint.is_some() && notebook.fingerprint == fingerprint);
        let mut notebook = match waiting {
            Some(place) => self.unsaved.remove(place),
            None => Notebook::open(config, model, fingerprint.clone(), warnings),
        };
        if let Some((path, fingerprint)) = path.zip(fingerprint) {
            let earlier = self.library.last_contents_of(path).filter(|earlier| *earlier != fingerprint);
            match earlier.map_or(Ok(()), |earlier| notebook.inherit(Notebook::peek(config, &earlier), model)) {
                Ok(()) => self.change_the_library(Change::Opened(path.into(), fingerprint)),
                // The library still leads to the old notebook.
                Err(error) => warnings.push(error.to_string()),
            }
        }
        std::mem::replace(&mut self.notebook, notebook)
    }

    /// Returns the notebook that was open.
    pub(super) fn turn_to_its_notes(
        &mut self,
        path: Option<&Path>,
        fingerprint: Option<Fingerprint>,
        arrival: Arrival,
    ) -> Notebook {
        let mut warnings = Vec::new();
        let mut earlier = self.open_notebook(path, fingerprint, &mut warnings);
        warnings.iter().for_each(|warning| self.messages.complain(warning));
        self.pointing = Pointing::default();
        let explanation = &mut self.scene.settings.explanation;
        let is_the_same = earlier.fingerprint.is_some() && earlier.fingerprint == self.notebook.fingerprint;
        if arrival == Arrival::Reloaded || is_the_same {
            // It is the same model, though it may have new contents to be known by.
            let own = std::mem::replace(&mut explanation.markup, self.notebook.explanation().markup.clone());
            explanation.markup_mut().take_in(&own);
            self.notebook.count_as_safe(earlier.safe());
            earlier.count_as_safe(&own);
            if !is_the_same {
                earlier.discard_unless_marked();
            }
            self.keep_notes();
        } else {
            explanation.clone_from(self.notebook.explanation());
        }
        earlier
    }

    /// For a notebook that is closed.
    pub(super) fn put_by(&mut self, notebook: Notebook) {
        self.unsaved.extend(notebook.is_at_risk().then_some(notebook));
    }

    pub fn keep_notes(&mut self) {
        self.keep_in_the_notebook(false);
    }

    /// With every setting, so only once those have been drawn. A look that is not remembered is left out.
    pub(super) fn keep_as_it_is(&mut self) {
        self.keep_in_the_notebook(self.own_settings.is_none() && self.previous.is_none());
    }

    fn keep_in_the_notebook(&mut self, is_whole: bool) {
        if let Err(error) = self.notebook.keep(&self.scene.settings, is_whole) {
            self.messages.complain(&error);
        }
    }

    /// After one more try at writing them.
    fn notebooks_at_risk(&mut self) -> Vec<&Notebook> {
        self.keep_notes();
        self.unsaved.iter_mut().for_each(|notebook| _ = notebook.write());
        let previous = self.previous.iter().map(|previous| &previous.notebook);
        self.unsaved.iter().chain(previous).chain([&self.notebook]).filter(|notebook| notebook.is_at_risk()).collect()
    }

    /// What quitting now would cost. `None` if nothing.
    pub fn risk_of_quitting(&mut self) -> Option<&'static str> {
        if self.drafts.is_at_risk {
            Some("The shader's text is not saved, and cannot be kept. Quit again to lose it.")
        } else if self.notebooks_at_risk().is_empty() {
            None
        } else if self.memory.folder().is_none() {
            Some("Your notes are not kept with --no-config. Ctrl+S saves them in a look. Quit again to lose them.")
        } else {
            Some("Your notes could not be kept. Quit again to have them saved as a look in the current folder.")
        }
    }

    /// Once the window has closed. Returns what to tell the user of each model's notes that could not be kept.
    pub fn rescue_notes(&mut self) -> Vec<String> {
        let rescue = |notebook: &Notebook| match notebook.rescue() {
            Ok(path) => format!("your notes could not be kept, so they are in {}; --look loads it", path.display()),
            Err(error) => format!("{error}. These notes are lost: {}", notebook.words().join(" | ")),
        };
        if self.memory.folder().is_none() {
            Vec::new()
        } else {
            self.notebooks_at_risk().into_iter().map(rescue).collect()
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
