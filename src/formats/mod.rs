//! Model files: bytes in, a model out. [`table`] lists the formats, and each has a reader of its own.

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

pub use common::images;
pub use error::{Cause, ReadError};
pub use load::{Purpose, files_of, from_bytes, from_text, load, load_bundled, load_for};
pub use text_files::{read_text, read_text_or_png_text};

#[cfg(test)]
mod tests;
