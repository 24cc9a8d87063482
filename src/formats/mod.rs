//! Model files: bytes in, a model out. [`table`] lists the formats, and each has a reader of its own.

mod access;
pub mod bundled;
mod common;
mod error;
mod load;
pub mod npr;
mod readers;
pub mod table;
mod text_files;
pub mod unread;
mod zipped;

pub use access::{Access, Scope};
pub use common::images;
pub use error::{Cause, ReadError};
pub use load::{Purpose, files_of, from_bytes, from_text, load, load_bundled};
pub use text_files::{read_png_text, read_text};

#[cfg(test)]
mod tests;
