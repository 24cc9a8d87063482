//! Tells a file's format by its content first, and then by its extension.

use super::{gltf, json, ms3d, npr, obj, ply, stl, text};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Obj,
    Stl,
    Ply,
    Glb,
    /// glTF or three.js, which only the parsed keys can tell apart.
    Json,
    Ms3d,
    Npr,
}

pub const EXTENSIONS: [(&str, Format); 9] = [
    ("obj", Format::Obj),
    ("stl", Format::Stl),
    ("ply", Format::Ply),
    ("gltf", Format::Json),
    ("glb", Format::Glb),
    ("ms3d", Format::Ms3d),
    ("json", Format::Json),
    ("js", Format::Json),
    ("npr", Format::Npr),
];

/// Enough to get past any heading of comments.
const OPENING_BYTES: usize = 1 << 16;

pub fn detect(name: &str, bytes: &[u8]) -> Option<Format> {
    let signatures: [(&[u8], _); 3] =
        [(npr::MAGIC, Format::Npr), (ms3d::MAGIC, Format::Ms3d), (gltf::MAGIC, Format::Glb)];
    let opening = text::decode(&bytes[..bytes.len().min(OPENING_BYTES)]);
    let by_content = match signatures.into_iter().find(|(magic, _)| bytes.starts_with(magic)) {
        Some((_, format)) => Some(format),
        None if stl::has_binary_size(bytes) || stl::looks_like_text(&opening) => Some(Format::Stl),
        None if ply::looks_like_ply(&opening) => Some(Format::Ply),
        None if json::without_leading_comments(&opening).starts_with('{') => Some(Format::Json),
        None => obj::looks_like_obj(&opening).then_some(Format::Obj),
    };
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    by_content
        .or(EXTENSIONS.into_iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)).map(|(_, format)| format))
}
