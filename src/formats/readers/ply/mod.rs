//! PLY, as text or in either byte order.

mod body;
mod elements;
mod header;

use crate::asset::{Asset, Map};
use crate::formats::common::bytes::Bytes;
use crate::formats::common::source::Source;
use crate::formats::common::text::{self, Words};
use crate::formats::common::textures::Textures;
use crate::formats::error::Cause;
use body::Body;
use elements::Elements;
use header::{Element, Encoding, Header};

const END: &str = "end_header";

pub fn recognises(source: Source) -> bool {
    source.opening().split_ascii_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("ply"))
}

/// Where `end_header` starts a line. A comment may mention it too.
fn header_length(bytes: &[u8]) -> Option<usize> {
    let starts_line =
        |&at: &usize| matches!(bytes[..at].iter().rfind(|byte| !matches!(byte, b' ' | b'\t')), Some(b'\n' | b'\r'));
    memchr::memmem::find_iter(bytes, END).find(starts_line)
}

pub fn find_side_files(source: Source) {
    let text = source.opening();
    let header = header_length(text.as_bytes()).and_then(|length| Header::parse(&text[..length]).ok());
    for name in header.iter().flat_map(|header| &header.texture_files) {
        source.side_files.find(name, None);
    }
}

pub fn read(source: Source) -> Result<Asset, Cause> {
    let Source { bytes: file, progress, .. } = source;
    let no_header = || Cause::Unsupported("it has no PLY header that ends in end_header".into());
    let binary = header_length(file)
        .map(|length| Header::parse(&text::decode(&file[..length])).map(|header| (header, length)))
        .transpose()?;
    if let Some((header, length)) = binary.filter(|(header, _)| header.encoding != Encoding::Text) {
        // The data may itself begin with a line end, so only the kind that the header uses is skipped.
        let (before, after) = (&file[..length], &file[length + END.len()..]);
        let spaces = after.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let is_crlf = after[spaces..].starts_with(b"\r\n") && before.contains(&b'\n');
        let mut bytes = Bytes::new(file);
        bytes.take(length + END.len() + spaces + 1 + usize::from(is_crlf), "its header")?;
        let size = bytes.rest().len();
        return read_body(&header, Body::Binary(bytes, header.encoding), size, source);
    }
    let text = text::decode(file);
    let length = header_length(text.as_bytes()).ok_or_else(no_header)?;
    let header = Header { encoding: Encoding::Text, ..Header::parse(&text[..length])? };
    read_body(
        &header,
        Body::Text(Words::new(&text, progress).starting_at(length + END.len())),
        text.len() - length,
        source,
    )
}

fn read_body(header: &Header, mut body: Body, size: usize, source: Source) -> Result<Asset, Cause> {
    let needed = |element: &&Element| element.count.saturating_mul(element.least_bytes(header.encoding));
    if let Some(Element { name, count, .. }) = header.elements.iter().find(|element| needed(element) > size as u64) {
        return Err(
            body.fault(format!("its header promises {count} of the element {name}, which {size} bytes cannot hold"))
        );
    }
    let mut elements = Elements::new(header, source.progress);
    for element in header.elements.iter().filter(|element| !element.properties.is_empty()) {
        elements.read(element, &mut body)?;
    }
    let mut asset = elements.finish()?;
    let mut textures = Textures::new(source);
    if !header.texture_files.is_empty() {
        asset.materials.resize(
            asset.materials.len().max(header.texture_files.len()),
            asset.materials.last().cloned().unwrap_or_default(),
        );
    }
    for (material, name) in asset.materials.iter_mut().zip(&header.texture_files) {
        material.name.clone_from(name);
        material.maps.base = textures.base(name, "", None).image.map(Map::plain);
    }
    asset.warnings.append(&mut textures.warnings);
    Ok(asset)
}
