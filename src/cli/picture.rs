//! Rendering to a file, with no display.

use std::path::{Path, PathBuf};

use super::{Console, Failure};
use crate::export::{self, Format, PendingFile};
use crate::gpu::{Gpu, Size};
use crate::render::Renderer;
use crate::scene::{Scene, Settings};

pub enum Output {
    File(PendingFile, Format),
    Standard,
}

impl Output {
    /// Done first, so that a bad name is refused before any work.
    pub fn open(path: &Path, settings: &Settings) -> Result<Self, Failure> {
        let refuse = |reason| Err(Failure::Usage(format!("cannot write {}: {reason}", path.display())));
        match Format::of(path) {
            _ if path == "-" => Ok(Self::Standard),
            None => refuse("its name must end in .png or .jpg"),
            Some(Format::Jpeg) if settings.common.general.transparent => refuse("JPEG cannot be transparent; use .png"),
            Some(format) => Ok(Self::File(PendingFile::replacing(path)?, format)),
        }
    }

    pub fn write(self, scene: &Scene, size: Size, console: &mut Console) -> Result<PathBuf, Failure> {
        let renderer = Renderer::new(&Gpu::headless()?);
        match self {
            Self::File(file, format) => Ok(export::save_picture(&renderer, scene, size, format, file)?),
            Self::Standard => {
                let image = renderer.image(scene, size)?;
                console.write(|out| Format::Png.encode(&image, scene.settings.common.general.transparent, out))?;
                Ok("-".into())
            }
        }
    }
}
