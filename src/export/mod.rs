//! Pictures, turntables and SVG as files.

mod animation;
mod atomic;
mod contact_sheet;
mod inputs;
mod names;
mod picture;
mod svg;
mod turntable;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub use atomic::PendingFile;
#[cfg(unix)]
pub use atomic::remove_pending_files;
pub use inputs::Inputs;
pub use names::{Template, file_stem};
pub use picture::encode_texture;
pub use turntable::Turntable;

use crate::formats::npr;
use crate::gpu::Size;
use crate::passes::DrawError;
use crate::progress::Progress;
use crate::render::Painter;
use crate::scene::{PrepareError, Scene, Settings};
use crate::styles::TABLE;

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error(transparent)]
    Draw(#[from] DrawError),
    #[error(transparent)]
    Prepare(#[from] PrepareError),
    /// What was asked for makes no sense together.
    #[error("{0}")]
    Mismatch(String),
}

impl From<io::Error> for ExportError {
    /// [`PendingFile::write`] puts the right name in.
    fn from(cause: io::Error) -> Self {
        Self::Write { path: "standard output".into(), cause }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OutputFormat {
    Png,
    Jpeg,
    Gif,
    Svg,
}

impl OutputFormat {
    pub fn of(path: &Path) -> Result<Self, ExportError> {
        match path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase().as_str() {
            "png" | "apng" => Ok(Self::Png),
            "jpg" | "jpeg" => Ok(Self::Jpeg),
            "gif" => Ok(Self::Gif),
            "svg" => Ok(Self::Svg),
            _ => Err(ExportError::Mismatch(format!(
                "cannot write {}: its name must end in .png, .jpg, .gif, .apng or .svg",
                path.display()
            ))),
        }
    }
}

/// What goes into one file.
#[derive(Clone, Debug, PartialEq)]
pub struct Export {
    pub format: OutputFormat,
    pub size: Size,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Still,
    EveryStyle,
    Animation(Turntable),
}

impl Export {
    /// Says at once what [`Self::write`] would refuse.
    pub fn check(&self, settings: &Settings) -> Result<(), ExportError> {
        crate::render::check_size(self.size)?;
        let drawn_by_pen =
            || TABLE.iter().filter(|row| svg::can_draw(row.style)).map(|row| row.name).collect::<Vec<_>>().join(", ");
        let style = settings.picture.style;
        let mismatch = match (self.format, &self.content) {
            (OutputFormat::Jpeg, _) if settings.common.general.transparent => {
                "JPEG cannot be transparent; use .png".into()
            }
            (OutputFormat::Jpeg | OutputFormat::Svg, Content::Animation(_)) => {
                "that format holds one frame; put {frame} in the name, or use .gif or .png".into()
            }
            (OutputFormat::Gif, Content::Animation(turntable)) if turntable.fps > 50 => {
                "a GIF plays 50 frames a second at most".into()
            }
            (OutputFormat::Gif | OutputFormat::Svg, Content::EveryStyle) => {
                "a contact sheet is a .png or a .jpg; or put {style} in the name".into()
            }
            (OutputFormat::Svg, _) if !svg::can_draw(style) => {
                format!("the style {} cannot be SVG; these can: {}", style.row().name, drawn_by_pen())
            }
            _ => return Ok(()),
        };
        Err(ExportError::Mismatch(mismatch))
    }

    pub fn write(
        &self,
        painter: &dyn Painter,
        scene: &Scene,
        out: &mut dyn Write,
        progress: &Progress,
    ) -> Result<(), ExportError> {
        self.check(&scene.settings)?;
        let mut scene = scene.settled();
        scene.shader.take_if(|_| self.format == OutputFormat::Svg);
        // A file's first row is its top, wherever the window is.
        scene.place_on_screen = [0; 2];
        scene.prepare(&Progress::default())?;
        let (scene, size) = (&scene, self.size);
        match (self.format, &self.content) {
            (OutputFormat::Svg, _) => Ok(svg::write(scene, size, out)?),
            (OutputFormat::Gif, Content::Animation(turntable)) => {
                animation::write_gif(painter, scene, size, Some(turntable), out, progress)
            }
            (OutputFormat::Gif, _) => animation::write_gif(painter, scene, size, None, out, progress),
            (_, Content::Animation(turntable)) => animation::write_png(painter, scene, size, turntable, out, progress),
            (format, Content::EveryStyle) => {
                picture::encode(format, &contact_sheet::draw(painter, scene, size, progress)?, &scene.settings, out)
            }
            (OutputFormat::Jpeg, Content::Still) => picture::write_jpeg(painter, scene, size, out, progress),
            (OutputFormat::Png, Content::Still) => picture::write_png(painter, scene, size, out, progress),
        }
    }

    /// Returns the name that the file was given.
    pub fn save(
        &self,
        painter: &dyn Painter,
        scene: &Scene,
        mut file: PendingFile,
        progress: &Progress,
    ) -> Result<PathBuf, ExportError> {
        file.write(|out| self.write(painter, scene, out, progress))?;
        file.finish()
    }
}

/// Writes the model and its analysis as an `.npr` file.
pub fn save_analysed(scene: &Scene, mut file: PendingFile, progress: &Progress) -> Result<PathBuf, ExportError> {
    let hatching = scene.model.mesh.hatching(scene.settings.common.field.smooth, progress);
    file.write(|out| Ok(npr::write(&scene.model, &hatching, out)?))?;
    file.finish()
}

#[cfg(test)]
mod tests;
