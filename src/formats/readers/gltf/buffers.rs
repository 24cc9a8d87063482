//! Buffers, their views, and the files or data URIs that hold them.

use std::cell::{Cell, OnceCell};

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use gltf_json::buffer::View;
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::meshopt;
use super::sections::{entries, index_in, section};
use crate::formats::common::side_files::SideFiles;
use crate::formats::common::text::excerpt_of;
use crate::formats::error::{Cause, at, invalid};
use crate::limits;

pub struct Buffers<'a> {
    binary: Option<&'a [u8]>,
    side_files: &'a SideFiles,
    /// For each buffer.
    sources: Vec<Option<Uri<'a>>>,
    /// Each is read on first use.
    fetched: Vec<OnceCell<Result<Vec<u8>, String>>>,
    views: Vec<View>,
    /// For each view.
    compressed: Vec<Option<CompressedView<'a>>>,
    unpacked_bytes: Cell<u64>,
}

struct CompressedView<'a> {
    keys: &'a Value,
    unpacked: OnceCell<Result<Vec<u8>, String>>,
}

struct Uri<'a> {
    text: &'a str,
    /// In `fetched`. Buffers that name one file share it.
    slot: usize,
}

/// Notes every file that the document names, drawn or not, so that no export replaces one.
pub fn find_all(document: &Value, side_files: &SideFiles) {
    let uris = ["buffers", "images"]
        .into_iter()
        .flat_map(|list| entries(document, list))
        .filter_map(|entry| entry["uri"].as_str());
    for uri in uris.filter(|uri| !uri.starts_with("data:")) {
        side_files.find(&file_of(uri, side_files), None);
    }
}

/// Some exporters do not escape a name.
fn file_of(uri: &str, side_files: &SideFiles) -> String {
    let unescaped = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    side_files.best_of([&*unescaped, uri]).unwrap_or(uri).into()
}

impl<'a> Buffers<'a> {
    pub fn new(document: &'a Value, binary: Option<&'a [u8]>, side_files: &'a SideFiles) -> Result<Self, Cause> {
        let mut slots = FxHashMap::default();
        let source = |(index, buffer): (usize, &'a Value)| {
            buffer["uri"].as_str().map(|text| Uri { text, slot: *slots.entry(text).or_insert(index) })
        };
        let sources: Vec<_> = entries(document, "buffers").iter().enumerate().map(source).collect();
        let fetched = sources.iter().map(|_| OnceCell::new()).collect();
        let compressed = |view| meshopt::keys_of(view).map(|keys| CompressedView { keys, unpacked: OnceCell::new() });
        Ok(Self {
            binary,
            side_files,
            sources,
            fetched,
            views: section(document, "bufferViews")?,
            compressed: entries(document, "bufferViews").iter().map(compressed).collect(),
            unpacked_bytes: Cell::new(0),
        })
    }

    /// Counts bytes against the limit on all that is unpacked, before they are.
    pub fn reserve_unpacked(&self, count: usize) -> Result<(), Cause> {
        self.unpacked_bytes.set(self.unpacked_bytes.get().saturating_add(count as u64));
        if self.unpacked_bytes.get() > limits::UNPACKED_BYTES || !limits::can_allocate(2 * count) {
            let limit = limits::UNPACKED_BYTES >> 30;
            return Err(invalid(format!("it unpacks to more than the limit of {limit} GiB, or than memory holds")));
        }
        Ok(())
    }

    /// The bytes behind a data URI or a file's name.
    pub fn fetch(&self, uri: &str) -> Result<Vec<u8>, Cause> {
        if let Some((_, encoded)) = uri.strip_prefix("data:").and_then(|rest| rest.split_once(',')) {
            let lenient = GeneralPurposeConfig::new()
                .with_decode_padding_mode(DecodePaddingMode::Indifferent)
                .with_decode_allow_trailing_bits(true);
            let decoded = GeneralPurpose::new(&base64::alphabet::STANDARD, lenient).decode(encoded.trim());
            return decoded.map_err(|error| invalid(format!("its embedded data is not base64: {error}")));
        }
        let found = self.side_files.require(&file_of(uri, self.side_files), None);
        self.side_files.read(&found.map_err(|why| invalid(format!("{} {why}", excerpt_of(uri, 200))))?)
    }

    /// Whether [`Self::fetch`] will find it.
    pub fn has(&self, uri: &str) -> bool {
        uri.starts_with("data:") || self.side_files.find(&file_of(uri, self.side_files), None).is_some()
    }

    /// 0 if its elements are packed.
    pub fn stride(&self, view: usize) -> usize {
        self.views.get(view).and_then(|view| view.byte_stride).map_or(0, |stride| stride.0)
    }

    pub fn view(&self, index: usize) -> Result<&[u8], Cause> {
        let view = at(&self.views, index, "buffer view")?;
        if let Some(CompressedView { keys, unpacked }) = &self.compressed[index] {
            let unpack = || self.unpack(index, keys).map_err(|cause| format!("buffer view {index}: {cause}"));
            return unpacked.get_or_init(unpack).as_deref().map_err(invalid);
        }
        let start = view.byte_offset.map_or(0, |offset| offset.0 as usize);
        self.bytes_for(index, view.buffer.value(), start, view.byte_length.0 as usize)
    }

    fn unpack(&self, view: usize, keys: &Value) -> Result<Vec<u8>, Cause> {
        let [buffer, start, length] =
            ["buffer", "byteOffset", "byteLength"].map(|key| index_in(&keys[key]).unwrap_or(0));
        let stream = meshopt::Stream::new(keys, self.bytes_for(view, buffer, start, length)?)?;
        self.reserve_unpacked(stream.unpacked_length())?;
        stream.unpack()
    }

    fn bytes_for(&self, view: usize, buffer: usize, start: usize, length: usize) -> Result<&[u8], Cause> {
        let buffer = match at(&self.sources, buffer, "buffer")? {
            Some(uri) => {
                let fetch = || self.fetch(uri.text).map_err(|cause| cause.to_string());
                self.fetched[uri.slot].get_or_init(fetch).as_deref().map_err(invalid)?
            }
            None => self.binary.ok_or_else(|| invalid("a buffer has no data"))?,
        };
        buffer.get(start..).and_then(|rest| rest.get(..length)).ok_or_else(|| {
            invalid(format!(
                "buffer view {view} takes {length} bytes from offset {start}, but its buffer has {}",
                buffer.len()
            ))
        })
    }
}
