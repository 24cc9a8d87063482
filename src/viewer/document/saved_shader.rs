//! What the Shader tab saves: a folder that `--shader` can read too.

use std::path::{Path, PathBuf};

use super::stored;
use crate::export::ExportError;
use crate::formats;
use crate::scene::shader_files::{STAGES, ShaderFiles};

const FOLDER: &str = "shader";
const MODEL_TEXT_FILE: &str = "model.txt";

/// The shader, and the model that was pasted beside it.
type Texts = (Option<ShaderFiles>, String);

#[derive(Default)]
pub struct SavedShader {
    /// The folder of all the remembered state.
    config: Option<PathBuf>,
    /// As this window last read or saved them.
    known: Texts,
}

pub struct Saved {
    pub folder: PathBuf,
    /// Where the shader is that another window had saved there.
    pub displaced: Option<PathBuf>,
}

impl SavedShader {
    pub fn open(config: Option<&Path>) -> Self {
        let unread = Self { config: config.map(Into::into), ..Self::default() };
        Self { known: unread.texts(), ..unread }
    }

    /// As they are now.
    pub fn texts(&self) -> Texts {
        let files = self.config.as_ref().and_then(|config| ShaderFiles::read(&config.join(FOLDER)).ok());
        (files, self.text(MODEL_TEXT_FILE).unwrap_or_default())
    }

    pub fn text(&self, name: &str) -> Option<String> {
        formats::read_text(&self.config.as_ref()?.join(FOLDER).join(name)).ok()
    }

    /// `None` if nothing is being remembered.
    pub fn save(&mut self, files: &ShaderFiles, model_text: &str) -> Result<Option<Saved>, ExportError> {
        let Some(config) = &self.config else { return Ok(None) };
        let (_lock, folder) = (stored::lock(config)?, config.join(FOLDER));
        let mut displaced = None;
        if folder.exists() && self.texts() != self.known {
            // Texts cannot be merged.
            displaced = (2..).map(|number| config.join(format!("{FOLDER}-{number}"))).find(|name| !name.exists());
            let moved = displaced.iter().try_for_each(|name| std::fs::rename(&folder, name));
            moved.map_err(|cause| ExportError::Write { path: folder.clone(), cause })?;
        }
        for ((_, extension, _), file) in STAGES.iter().zip(&files.stages) {
            let name = format!("shader.{extension}");
            match file {
                Some(file) => stored::write(&folder.join(&name), &file.text)?,
                // A stage that is switched off is kept, under a name that is not read.
                None => drop(std::fs::rename(folder.join(&name), folder.join(format!("{name}.off")))),
            }
        }
        files.includes.iter().try_for_each(|(name, text)| stored::write(&folder.join(name), text))?;
        stored::write(&folder.join(MODEL_TEXT_FILE), model_text)?;
        self.known = self.texts();
        Ok(Some(Saved { folder, displaced }))
    }
}
