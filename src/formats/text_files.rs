//! Looks and shaders as text.

use std::path::Path;

use super::common::side_files::read_regular;
use super::common::text;
use super::error::{ReadError, invalid};

/// In any encoding.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    read_regular(path).map(|bytes| text::decode(&bytes).into()).map_err(|cause| ReadError::at(path, cause))
}

/// The text that a PNG carries under `keyword`, or else the file as text.
pub fn read_text_or_png_text(path: &Path, keyword: &str) -> Result<String, ReadError> {
    let file = path.is_file().then(|| std::fs::File::open(path).ok()).flatten();
    let Some(Ok(png)) = file.map(|file| png::Decoder::new(std::io::BufReader::new(file)).read_info()) else {
        return read_text(path);
    };
    let text =
        png.info().utf8_text.iter().find(|chunk| chunk.keyword == keyword).and_then(|chunk| chunk.get_text().ok());
    text.ok_or_else(|| ReadError::at(path, invalid("it is a PNG that Meshink did not write, so it carries no look")))
}
