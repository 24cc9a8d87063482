//! What a reader is given.

use std::borrow::Cow;

use super::side_files::SideFiles;
use super::text;
use crate::progress::Progress;

/// Enough to get past any heading of comments.
const OPENING_BYTES: usize = 1 << 16;

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub bytes: &'a [u8],
    pub side_files: &'a SideFiles,
    pub progress: &'a Progress,
}

impl<'a> Source<'a> {
    pub fn text(&self) -> Cow<'a, str> {
        text::decode(self.bytes)
    }

    /// The start of the text, to tell the format by.
    pub fn opening(&self) -> Cow<'a, str> {
        text::decode(&self.bytes[..self.bytes.len().min(OPENING_BYTES)])
    }
}
