//! The user's shader, and the model that is pasted beside it.

use std::path::Path;

use super::saved_shader::Saved;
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
        let Some(saved) = self.saved_shader.save(files, model_text).transpose() else {
            return self.messages.complain(&"Not saved: nothing is remembered with --no-config");
        };
        self.memory.extras.draws_workbench = saved.is_ok();
        match saved {
            Ok(Saved { folder, displaced }) => {
                self.keep_draft(None);
                let other = displaced.map(|other| format!(". What another window saved is in {}", other.display()));
                self.messages.confirm(format!("Saved {}{}", folder.display(), other.unwrap_or_default()));
            }
            Err(error) => self.messages.complain(&error),
        }
    }

    /// With what it last saved. A model that the user has opened stays.
    pub(super) fn draw_workbench(&mut self) {
        let (files, model_text) = self.saved_shader.texts();
        files.into_iter().for_each(|files| self.use_shader(files));
        if self.model_path.is_none() && !model_text.trim().is_empty() {
            self.open_text(model_text);
        }
    }
}
