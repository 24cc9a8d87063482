//! The user's shader, and the model that is pasted beside it.

use std::path::Path;

use super::{Arrival, Document};
use crate::formats;
use crate::scene::shader_files::ShaderFiles;

impl Document {
    pub(super) fn read_shader(&mut self, folder: &Path) {
        match ShaderFiles::read(folder) {
            Ok(files) => self.use_shader(files),
            Err(error) => self.shader_error = Some(error.to_string()),
        }
    }

    pub(super) fn use_shader(&mut self, files: ShaderFiles) {
        self.shader_error =
            files.to_shader().map(|shader| self.scene.use_shader(shader)).err().map(|error| error.to_string());
        self.shader_files = Some(files);
    }

    pub(super) fn open_text(&mut self, text: String) {
        self.load("the pasted model", None, Arrival::Pasted, move |progress| {
            formats::from_text("pasted", &text, progress)
        });
    }

    pub(super) fn keep_workbench(&mut self, files: &ShaderFiles, model_text: &str) {
        match self.memory.keep_workbench(files, model_text).transpose() {
            Some(saved) => {
                self.memory.extras.draws_workbench = saved.is_ok();
                if saved.is_ok() {
                    self.keep_draft(None);
                }
                self.report_saved(saved);
            }
            None => self.messages.complain(&"Not saved: nothing is remembered with --no-config"),
        }
    }

    /// With what it last saved. A model that the user has opened stays.
    pub(super) fn draw_workbench(&mut self) {
        let (files, model_text) = self.memory.workbench();
        files.into_iter().for_each(|files| self.use_shader(files));
        if self.model_path.is_none() && !model_text.trim().is_empty() {
            self.open_text(model_text);
        }
    }
}
