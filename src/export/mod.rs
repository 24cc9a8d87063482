//! Pictures as files.

mod atomic;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use image::buffer::ConvertBuffer;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{GrayImage, RgbImage, RgbaImage};

pub use atomic::PendingFile;

use crate::formats::npr;
use crate::gpu::Size;
use crate::passes::DrawError;
use crate::progress::Progress;
use crate::render::Renderer;
use crate::scene::Scene;

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error(transparent)]
    Draw(#[from] DrawError),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Png,
    Jpeg,
}

impl Format {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "png" => Some(Self::Png),
            "jpg" | "jpeg" => Some(Self::Jpeg),
            _ => None,
        }
    }

    pub fn encode(self, image: &RgbaImage, transparent: bool, out: &mut dyn Write) -> io::Result<()> {
        let opaque = || -> RgbImage { image.convert() };
        let encoded = match self {
            Self::Png if transparent => image.write_with_encoder(PngEncoder::new(out)),
            Self::Png => opaque().write_with_encoder(PngEncoder::new(out)),
            Self::Jpeg => opaque().write_with_encoder(JpegEncoder::new_with_quality(out, 93)),
        };
        encoded.map_err(io::Error::other)
    }

    /// Small and not quick, with one channel where that is enough.
    pub fn encode_texture(self, image: &RgbaImage, out: &mut dyn Write) -> io::Result<()> {
        if self != Self::Png || image.pixels().any(|pixel| pixel[0] != pixel[1] || pixel[1] != pixel[2]) {
            return self.encode(image, false, out);
        }
        let grey: GrayImage = image.convert();
        grey.write_with_encoder(PngEncoder::new_with_quality(out, CompressionType::Best, FilterType::Adaptive))
            .map_err(io::Error::other)
    }
}

/// Returns the name that the file was given.
pub fn save_picture(
    renderer: &Renderer,
    scene: &Scene,
    size: Size,
    format: Format,
    mut file: PendingFile,
) -> Result<PathBuf, ExportError> {
    let image = renderer.image(scene, size)?;
    file.write(|out| format.encode(&image, scene.settings.common.general.transparent, out))?;
    file.finish()
}

/// Writes the model and its analysis as an `.npr` file.
pub fn save_analysed(scene: &Scene, mut file: PendingFile, progress: &Progress) -> Result<PathBuf, ExportError> {
    let hatching = scene.model.hatching(scene.settings.common.field.smooth, progress);
    file.write(|out| npr::write(&scene.model, &hatching, out))?;
    file.finish()
}

/// A model's name without its extension, safe as part of a file name.
pub fn file_stem(model_name: &str) -> String {
    let stem = Path::new(model_name).file_stem().unwrap_or_default().to_string_lossy();
    stem.replace(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c), "_")
}
