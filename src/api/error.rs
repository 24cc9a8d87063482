//! The library's one error.

use std::fmt;

use crate::export::ExportError;
use crate::formats::ReadError;
use crate::params::SettingError;
use crate::passes::DrawError;
use crate::scene::PrepareError;

/// Why something could not be done. Its message names the file and the cause.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A model, a look or an image is missing or damaged.
    Read,
    /// A key, a value or a size is not known, or does not suit the model or the format.
    Usage,
    /// More was asked for than Meshink's limits allow.
    Limit,
    /// OpenGL is missing, too old, out of memory, or has failed.
    Driver,
    /// The file cannot be written.
    Write,
}

impl Error {
    /// For a program to act on. The message is for a person.
    ///
    /// ```
    /// let error = meshink::Model::load("no-such.obj").err().unwrap();
    /// assert_eq!(error.kind(), meshink::ErrorKind::Read);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl ErrorKind {
    pub(super) fn because(self, cause: impl fmt::Display) -> Error {
        Error { kind: self, message: cause.to_string() }
    }
}

/// An error from within. A `From` would put those types into the public surface.
pub(super) trait Fault: fmt::Display {
    fn kind(&self) -> ErrorKind;
}

pub(super) fn error(fault: impl Fault) -> Error {
    fault.kind().because(fault)
}

impl Fault for ReadError {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Read
    }
}

impl Fault for SettingError {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Usage
    }
}

impl Fault for DrawError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Gpu(_) => ErrorKind::Driver,
            Self::Image(_) => ErrorKind::Read,
            Self::TooMany { .. } => ErrorKind::Limit,
        }
    }
}

impl Fault for PrepareError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Subdivision(_) | Self::Detail { .. } => ErrorKind::Limit,
            Self::Unknown(_) | Self::Arrange(_) => ErrorKind::Usage,
            Self::Image { .. } => ErrorKind::Read,
        }
    }
}

impl Fault for ExportError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Write { .. } => ErrorKind::Write,
            Self::Draw(fault) => fault.kind(),
            Self::Prepare(fault) => fault.kind(),
            Self::Mismatch(_) => ErrorKind::Usage,
        }
    }
}
