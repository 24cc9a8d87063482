//! The image files that settings name. They are read before drawing, so that no pass waits for a disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use image::RgbaImage;
use rustc_hash::FxHashMap;

use super::error::DrawResult;
use crate::formats::{Cause, ReadError, images};
use crate::params::ImageFile;

/// In the order of a cube map's faces.
const FACE_NAMES: [[&str; 3]; 6] = [
    ["px", "posx", "right"],
    ["nx", "negx", "left"],
    ["py", "posy", "top"],
    ["ny", "negy", "bottom"],
    ["pz", "posz", "front"],
    ["nz", "negz", "back"],
];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ImageSource {
    File(PathBuf),
    /// A folder with the six faces of a cube map.
    Cube(PathBuf),
}

/// One image for a file, and six for a cube.
#[derive(Clone, Default)]
pub struct UserImages(FxHashMap<ImageSource, Arc<Vec<RgbaImage>>>);

impl ImageSource {
    pub fn path(&self) -> &Path {
        let (Self::File(path) | Self::Cube(path)) = self;
        path
    }

    /// The files that reading it would open.
    pub fn files(&self) -> Result<Vec<PathBuf>, ReadError> {
        let Self::Cube(folder) = self else { return Ok(vec![self.path().into()]) };
        let entries = std::fs::read_dir(folder).map_err(|error| ReadError::at(folder, error.into()))?;
        let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        files.sort();
        let face = |names: &[&str; 3]| {
            let stem = |file: &PathBuf| file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
            let file = files.iter().find(|file| names.iter().any(|name| stem(file).ends_with(name)));
            file.cloned()
                .ok_or_else(|| self.refusal(format!("it has no image whose name ends in {}", names.join(" or "))))
        };
        FACE_NAMES.iter().map(face).collect()
    }

    fn read(&self) -> Result<Vec<RgbaImage>, ReadError> {
        let images: Vec<_> = self.files()?.iter().map(|file| images::load(file)).collect::<Result<_, _>>()?;
        let side = images[0].width();
        if matches!(self, Self::Cube(_)) && images.iter().any(|face| face.dimensions() != (side, side)) {
            return Err(self.refusal("its six images must be square and of one size".into()));
        }
        Ok(images)
    }

    fn refusal(&self, reason: String) -> ReadError {
        ReadError::at(self.path(), Cause::Unsupported(reason))
    }
}

impl UserImages {
    pub fn has(&self, source: &ImageSource) -> bool {
        self.0.contains_key(source)
    }

    pub fn read(&mut self, source: &ImageSource) -> Result<(), ReadError> {
        if !self.has(source) {
            self.0.insert(source.clone(), Arc::new(source.read()?));
        }
        Ok(())
    }

    pub fn keep_only(&mut self, sources: &[ImageSource]) {
        self.0.retain(|source, _| sources.contains(source));
    }

    /// `None` if the setting names no file. `kind` is a variant of [`ImageSource`].
    pub fn get(
        &self,
        setting: &ImageFile,
        kind: fn(PathBuf) -> ImageSource,
    ) -> DrawResult<Option<Arc<Vec<RgbaImage>>>> {
        let Some(source) = setting.0.clone().map(kind) else { return Ok(None) };
        let images = self.0.get(&source).ok_or_else(|| source.refusal("it was not read before drawing".into()))?;
        Ok(Some(images.clone()))
    }
}
