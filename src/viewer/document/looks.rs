//! Opening, leaving and saving looks.

use std::path::{Path, PathBuf};

use super::{Arrival, Document};
use crate::export::{self, ExportError, Inputs, PendingFile};
use crate::formats;
use crate::gpu::GpuError;
use crate::scene::Settings;
use crate::scene::look::Look;

impl Document {
    pub(super) fn open_look(&mut self, path: &Path) {
        let access = self.permissions.access_for(path);
        let look = Look::load(path, &access);
        self.permissions.ask_for(path, &access);
        match look {
            Ok(look) => self.use_look(look, "Look restored"),
            Err(error) => self.messages.complain(&error),
        }
    }

    pub fn use_look(&mut self, look: Look, note: &str) {
        if !look.start.remember {
            self.own_settings.get_or_insert_with(|| self.scene.settings.clone());
        }
        let suited = look.suited_to(self.scene.opened());
        self.scene.use_look(&suited);
        self.notebook.count_as_safe(&suited.markup);
        match look.warnings().iter().chain(&suited.omissions).next() {
            Some(warning) => self.messages.complain(warning),
            None => self.messages.inform(note),
        }
        self.unknown_keys = look.unknown;
        self.keep_notes();
        if let Some(name) =
            look.start.model().filter(|&name| self.model_path.is_none() && self.scene.model.name != name)
        {
            self.load(name, None, Arrival::WithLook, move |progress| formats::load_bundled(name, progress));
        }
        if look.start.workbench {
            self.draw_workbench();
        }
    }

    pub(super) fn leave_look(&mut self) {
        if let Some(settings) = self.own_settings.take() {
            self.scene.settings = Settings { explanation: self.scene.settings.explanation.clone(), ..settings };
            self.scene.shader = None;
            self.messages.inform("Your own settings are back");
        }
    }

    fn write_look(&mut self, file: PendingFile) -> Result<PathBuf, ExportError> {
        let look = Look::of(&self.scene.settings, self.unknown_keys.clone()).stamped(self.scene.opened());
        let saved = export::save_look(look, file)?;
        self.notebook.count_as_safe(&self.scene.settings.explanation.markup);
        Ok(saved)
    }

    /// The driver was reset. The user's own shader is the likeliest cause, so it is not run again unasked.
    pub fn note_reset(&mut self) {
        self.messages.complain(&"The graphics driver was reset. Your work is as you left it");
        if self.scene.shader.take().is_some() {
            self.shader_error = Some(format!("{}. This shader is switched off", GpuError::Reset));
        }
        self.remember(None);
    }

    /// Saves the settings and the notes under a new name, for a window that cannot go on.
    pub fn rescue(&mut self) -> Result<PathBuf, ExportError> {
        self.write_look(PendingFile::new_near(&self.file_name("toml"))?)
    }

    /// It is then the look's name, until another model is opened.
    pub(super) fn save_look_as(&mut self, path: &Path) {
        let mut inputs = Inputs::default();
        inputs.add_model(&self.scene.model);
        let saved = inputs.output(path).and_then(|file| self.write_look(file));
        self.look_path = saved.is_ok().then(|| path.into());
        self.report_saved(saved);
    }

    /// Writes what the next run starts from. `window_size` is in logical pixels.
    pub fn remember(&mut self, window_size: Option<[u32; 2]>) {
        self.keep_as_it_is();
        let extras = &mut self.memory.extras;
        if self.own_settings.is_none() {
            extras.window_size = window_size.or(extras.window_size);
            extras.draws_workbench &= self.scene.shader.is_some();
        }
        if let Err(error) = self.memory.save(self.own_settings.as_ref().unwrap_or(&self.scene.settings)) {
            self.messages.complain(&error);
        }
    }
}
