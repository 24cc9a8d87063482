//! Why a file cannot be read.

use std::path::{Path, PathBuf};

use crate::asset::TooLarge;
use crate::mesh::BuildError;
use crate::progress::Cancelled;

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
    TooLarge(#[from] TooLarge),
    #[error(transparent)]
    Build(#[from] BuildError),
    #[error(transparent)]
    Image(#[from] image::ImageError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

pub fn invalid(what: impl Into<String>) -> Cause {
    Cause::Unsupported(what.into())
}
