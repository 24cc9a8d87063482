//! Why a file cannot be read.

use std::path::{Path, PathBuf};

use super::unread::UnreadFormat;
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
    Unread(&'static UnreadFormat),
    #[error("{entry}: {cause}")]
    InArchive { entry: String, cause: Box<Self> },
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error(transparent)]
    Build(#[from] BuildError),
    #[error(transparent)]
    Image(#[from] image::ImageError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl Cause {
    /// Says which file of an archive is at fault.
    pub fn within(self, entry: &str) -> Self {
        Self::InArchive { entry: entry.into(), cause: Box::new(self) }
    }
}

pub fn invalid(what: impl Into<String>) -> Cause {
    Cause::Unsupported(what.into())
}

/// For an index that comes from a file.
pub fn at<'a, T>(list: &'a [T], index: usize, what: &str) -> Result<&'a T, Cause> {
    list.get(index).ok_or_else(|| invalid(format!("{what} {index} is used, but the file has {}", list.len())))
}
