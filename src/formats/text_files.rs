//! Looks and shaders as text.

use std::path::Path;

use super::common::regular::read_regular;
use super::common::text;
use super::error::{ReadError, invalid};

/// In any encoding.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    read_regular(path).map(|bytes| text::decode(&bytes).into()).map_err(|cause| ReadError::at(path, cause))
}

/// The text that a PNG carries under `keyword`. `None` if the file is no PNG.
pub fn read_png_text(path: &Path, keyword: &str) -> Option<Result<String, ReadError>> {
    let file = std::fs::File::open(path.is_file().then_some(path)?).ok()?;
    let png = png::Decoder::new(std::io::BufReader::new(file)).read_info().ok()?;
    let text =
        png.info().utf8_text.iter().find(|chunk| chunk.keyword == keyword).and_then(|chunk| chunk.get_text().ok());
    let fault = "it is a PNG that carries no look: Meshink did not write it, or wrote it with --no-metadata";
    Some(text.ok_or_else(|| ReadError::at(path, invalid(fault))))
}
