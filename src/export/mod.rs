//! Pictures, films and vector drawings as files.

mod animation;
mod atomic;
mod backlog;
mod contact_sheet;
mod film;
mod inputs;
mod look;
mod names;
mod pdf;
mod picture;
mod sprites;
mod svg;
mod vector;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub use atomic::{PendingFile, remove_pending_files};
pub use backlog::Backlog;
pub use contact_sheet::Variety;
pub use film::{Film, Timing};
pub use inputs::Inputs;
pub use look::save_look;
pub use names::{Template, file_stem};
pub use picture::encode_texture;
pub use sprites::Sprites;

use crate::formats::npr;
use crate::gpu::Size;
use crate::passes::DrawError;
use crate::progress::Progress;
use crate::render::Painter;
use crate::scene::page::StrokeForm;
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
    Pdf,
}

impl OutputFormat {
    /// By an extension, in any case.
    pub fn named(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "png" | "apng" => Some(Self::Png),
            "jpg" | "jpeg" => Some(Self::Jpeg),
            "gif" => Some(Self::Gif),
            "svg" => Some(Self::Svg),
            "pdf" => Some(Self::Pdf),
            _ => None,
        }
    }

    pub fn of(path: &Path) -> Result<Self, ExportError> {
        Self::named(&path.extension().unwrap_or_default().to_string_lossy()).ok_or_else(|| {
            let endings = ".png, .jpg, .gif, .apng, .svg or .pdf";
            ExportError::Mismatch(format!("cannot write {}: its name must end in {endings}", path.display()))
        })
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
    Sheet(Variety),
    Animation(Film),
    /// The export's size is that of a cell.
    Sprites(Sprites),
}

impl Export {
    /// Says at once what [`Self::write`] would refuse.
    pub fn check(&self, settings: &Settings, has_shader: bool) -> Result<(), ExportError> {
        crate::render::check_size(self.size)?;
        let drawn_as_vectors = || {
            TABLE.iter().filter(|row| vector::can_draw(row.style)).map(|row| row.name).collect::<Vec<_>>().join(", ")
        };
        let (style, left_out) = (settings.picture.style, vector::left_out(settings, has_shader));
        if let Some(obstacle) = settings.obstacle_to_a_scale_bar() {
            return Err(ExportError::Mismatch(obstacle.into()));
        } else if self.format == OutputFormat::Pdf {
            pdf::sides(settings.page.print(self.size))?;
        }
        let mismatch = match (self.format, &self.content) {
            (format, Content::Sprites(_)) if format != OutputFormat::Png => "a sprite sheet is a .png".into(),
            (OutputFormat::Jpeg, _) if settings.common.general.transparent => {
                "JPEG cannot be transparent; use .png".into()
            }
            (OutputFormat::Jpeg | OutputFormat::Svg | OutputFormat::Pdf, Content::Animation(_)) => {
                "that format holds one frame; put {frame} in the name, or use .gif or .png".into()
            }
            (OutputFormat::Gif, Content::Animation(film)) if film.fps > Some(Film::FASTEST_GIF) => {
                "a GIF plays 50 frames a second at most".into()
            }
            (OutputFormat::Gif | OutputFormat::Svg, Content::Sheet(_)) => {
                "a contact sheet is a .png, a .jpg or a .pdf; or put {style} in the name".into()
            }
            (OutputFormat::Svg, _) if !vector::can_draw(style) => {
                format!("the style {} cannot be SVG; these can: {}", style.row().name, drawn_as_vectors())
            }
            (OutputFormat::Svg, _) if !left_out.is_empty() => {
                format!(
                    "SVG holds only lines and flat colour, and cannot show {}; use .pdf or .png",
                    left_out.join(" or ")
                )
            }
            _ => return Ok(()),
        };
        Err(ExportError::Mismatch(mismatch))
    }

    /// Whether the file will hold shapes. A PDF holds a picture unless shapes can show it all.
    fn is_vector(&self, settings: &Settings, has_shader: bool) -> bool {
        let shows_all = vector::can_draw(settings.picture.style) && vector::left_out(settings, has_shader).is_empty();
        self.format == OutputFormat::Svg
            || self.format == OutputFormat::Pdf && self.content == Content::Still && shows_all
    }

    /// The scene as this file shows it, prepared.
    fn readied(&self, scene: &Scene) -> Result<Scene, ExportError> {
        self.check(&scene.settings, scene.shader.is_some())?;
        let mut scene = scene.settled();
        // A file's first row is its top, wherever the window is.
        scene.place_on_screen = [0; 2];
        scene.height_px = self.size.height;
        scene.prepare(&Progress::default())?;
        Ok(scene)
    }

    pub fn write(
        &self,
        painter: &dyn Painter,
        scene: &Scene,
        out: &mut dyn Write,
        progress: &Progress,
    ) -> Result<(), ExportError> {
        let (scene, size) = (&self.readied(scene)?, self.size);
        let print = scene.settings.page.print(size);
        match (self.format, &self.content) {
            (OutputFormat::Svg, _) => {
                Ok(svg::write(&vector::draw(painter, scene, size.aspect(), StrokeForm::Pen)?, print, out)?)
            }
            (OutputFormat::Pdf, _) if self.is_vector(&scene.settings, scene.shader.is_some()) => {
                pdf::write(None, &vector::draw(painter, scene, size.aspect(), StrokeForm::Brush)?, print, out)
            }
            (_, Content::Sprites(sprites)) => sprites.layout(scene, size)?.write_png(painter, out, progress),
            (OutputFormat::Gif, Content::Animation(film)) => {
                animation::write_gif(painter, scene, size, Some(&film.timing(scene)?.for_a_gif()), out, progress)
            }
            (OutputFormat::Gif, _) => animation::write_gif(painter, scene, size, None, out, progress),
            (_, Content::Animation(film)) => {
                animation::write_png(painter, scene, size, &film.timing(scene)?, out, progress)
            }
            (format, Content::Sheet(variety)) => {
                picture::encode(format, contact_sheet::draw(painter, scene, *variety, size, progress)?, scene, out)
            }
            (OutputFormat::Pdf, Content::Still) => picture::write_pdf(painter, scene, size, out, progress),
            (OutputFormat::Jpeg, Content::Still) => picture::write_jpeg(painter, scene, size, out, progress),
            (OutputFormat::Png, Content::Still) => picture::write_png(painter, scene, size, out, progress),
        }
    }

    /// The JSON that goes beside a sprite sheet of that name. `None` for any other content.
    pub fn cells(&self, scene: &Scene, image: &Path) -> Result<Option<String>, ExportError> {
        let Content::Sprites(sprites) = &self.content else { return Ok(None) };
        Ok(Some(sprites.layout(scene, self.size)?.describe(image)))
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
    let scene = &scene.in_whole(progress)?;
    let model = scene.model.whole();
    let hatching = model.mesh.hatching(scene.settings.common.field.smooth, progress);
    file.write(|out| Ok(npr::write(model, &hatching, out)?))?;
    file.finish()
}

#[cfg(test)]
pub mod tests;
