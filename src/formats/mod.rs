//! Model files: bytes in, [`Model`] out.

mod bytes;
pub mod images;
pub mod npr;
mod obj;
mod side_files;
mod text;

use std::path::{Path, PathBuf};

use crate::mesh::{BuildError, Model};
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
    #[error("{0}")]
    Unsupported(String),
    #[error(transparent)]
    Build(#[from] BuildError),
    #[error(transparent)]
    Image(#[from] image::ImageError),
}

pub fn load(path: &Path) -> Result<Model, ReadError> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let side_files = SideFiles::Folder(path.parent().unwrap_or(Path::new("")));
    side_files::read_regular(path)
        .and_then(|bytes| read(&name, &bytes, &side_files))
        .map_err(|cause| ReadError { path: path.into(), cause })
}

/// The rabbit that is built into the program.
pub fn default_model() -> Result<Model, ReadError> {
    const NAME: &str = "rabbit.obj";
    let side_files = SideFiles::Embedded { name: "rabbit.mtl", bytes: include_bytes!("../../models/rabbit.mtl") };
    read(NAME, include_bytes!("../../models/rabbit.obj"), &side_files)
        .map_err(|cause| ReadError { path: NAME.into(), cause })
}

fn read(name: &str, bytes: &[u8], side_files: &SideFiles) -> Result<Model, Cause> {
    let extension = Path::new(name).extension().unwrap_or_default().to_ascii_lowercase();
    if bytes.starts_with(npr::MAGIC) || extension == "npr" {
        return npr::read(name, bytes);
    }
    let text = text::decode(bytes);
    let named_obj = extension == "obj";
    if !obj::looks_like_obj(&text) {
        if !named_obj {
            return Err(Cause::Unsupported("it is not a Wavefront OBJ file, the format that Meshink reads".into()));
        } else if text.contains('\0') {
            return Err(Cause::Unsupported("it holds binary data, not OBJ text, so it has no faces".into()));
        }
    }
    Ok(Model::build(name.into(), obj::read(&text, side_files)?)?)
}

#[cfg(test)]
mod tests;
