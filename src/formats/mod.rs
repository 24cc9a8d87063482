//! Model files: bytes in, [`Model`] out.

pub mod bundled;
mod bytes;
mod detect;
mod gltf;
pub mod images;
mod json;
mod ms3d;
pub mod npr;
mod obj;
mod ply;
mod side_files;
mod stl;
mod text;
mod textures;
mod threejs;

use std::path::{Path, PathBuf};

use crate::mesh::{BuildError, Model};
use crate::progress::Progress;
pub use detect::EXTENSIONS;
use detect::Format;
use side_files::SideFiles;

#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {cause}", path.display())]
pub struct ReadError {
    pub path: PathBuf,
    pub cause: Cause,
}

impl ReadError {
    pub fn at(path: &Path, cause: Cause) -> Self {
        Self { path: path.into(), cause }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("line {line}: {fault}")]
    AtLine { line: usize, fault: String },
    #[error("offset {offset}: {fault}")]
    AtOffset { offset: usize, fault: String },
    #[error("it is format version {version}, from a newer Meshink; this one reads up to version {known}")]
    Newer { version: i64, known: i64 },
    #[error("{0}")]
    Unsupported(String),
    #[error(transparent)]
    Build(#[from] BuildError),
    #[error(transparent)]
    Image(#[from] image::ImageError),
}

#[cfg(test)]
pub fn load(path: &Path) -> Result<Model, ReadError> {
    load_with_progress(path, &Progress::default())
}

pub fn load_with_progress(path: &Path, progress: &Progress) -> Result<Model, ReadError> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let used = std::cell::RefCell::default();
    let side_files = SideFiles::Folder { folder: path.parent().unwrap_or(Path::new("")), used: &used };
    side_files::read_regular(path)
        .and_then(|bytes| read(&name, bytes, &side_files, progress))
        .map(|model| model.with_side_files(used.take()))
        .map_err(|cause| ReadError { path: path.into(), cause })
}

/// A model that was pasted as text, and so has no side files.
pub fn from_text(name: &str, text: &str) -> Result<Model, ReadError> {
    read(name, text.as_bytes(), &SideFiles::Bundled, &Progress::default())
        .map_err(|cause| ReadError::at(name.as_ref(), cause))
}

/// In any encoding.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    side_files::read_regular(path).map(|bytes| text::decode(&bytes).into()).map_err(|cause| ReadError::at(path, cause))
}

/// The text that a PNG carries under `keyword`, or else the file as text.
pub fn read_text_or_png_text(path: &Path, keyword: &str) -> Result<String, ReadError> {
    let file = path.is_file().then(|| std::fs::File::open(path).ok()).flatten();
    let Some(Ok(png)) = file.map(|file| png::Decoder::new(std::io::BufReader::new(file)).read_info()) else {
        return read_text(path);
    };
    let text =
        png.info().utf8_text.iter().find(|chunk| chunk.keyword == keyword).and_then(|chunk| chunk.get_text().ok());
    text.ok_or_else(|| {
        ReadError::at(path, Cause::Unsupported("it is a PNG that Meshink did not write, so it carries no look".into()))
    })
}

/// The value of a full channel in a file's colours: 1, though some scanners count to 255.
fn full_colour(mut channels: impl Iterator<Item = f32>) -> f32 {
    if channels.any(|channel| channel > 2.0) { 255.0 } else { 1.0 }
}

fn read(name: &str, contents: impl AsRef<[u8]>, side_files: &SideFiles, progress: &Progress) -> Result<Model, Cause> {
    let bytes = contents.as_ref();
    let unknown = || {
        Cause::Unsupported(
            "it is not OBJ, STL, PLY, glTF, GLB, MilkShape, three.js JSON or NPR, the formats that Meshink reads"
                .into(),
        )
    };
    let soup = match detect::detect(name, bytes).ok_or_else(unknown)? {
        _ if bytes.is_empty() => return Err(Cause::Unsupported("it is empty, so it has no faces".into())),
        Format::Npr => return npr::read(name, bytes),
        Format::Obj => obj::read(&text::decode(bytes), side_files, progress)?,
        Format::Stl => stl::read(bytes, progress)?,
        Format::Ply => ply::read(bytes, side_files, progress)?,
        Format::Glb => gltf::read_binary(bytes, side_files)?,
        Format::Json => json::read(&text::decode(bytes), side_files)?,
        Format::Ms3d => ms3d::read(bytes, side_files)?,
    };
    // Building is the peak of memory.
    drop(contents);
    progress.set(0.75);
    Ok(Model::build(name.into(), soup)?)
}

#[cfg(test)]
mod tests;
