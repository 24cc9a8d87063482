//! Buffers, views and accessors.

use std::borrow::Cow;
use std::cell::OnceCell;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use gltf::json::accessor::{ComponentType, GenericComponentType, IndexComponentType};
use gltf::json::buffer::View;
use gltf::json::validation::Checked;
use gltf::json::{Accessor, Index};
use serde_json::Value;

use super::{at, invalid, section};
use crate::formats::text::excerpt_of;
use crate::formats::{Cause, SideFiles};

/// An accessor with no view is all zeros, so nothing in the file bounds its count.
const MOST_UNBACKED: usize = 1 << 22;

pub struct Data<'a> {
    document: &'a Value,
    binary: Option<&'a [u8]>,
    side_files: &'a SideFiles<'a>,
    /// Read on first use, since one may hold only animation.
    buffers: Vec<OnceCell<Cow<'a, [u8]>>>,
    views: Vec<View>,
    accessors: Vec<Accessor>,
}

impl<'a> Data<'a> {
    pub fn new(document: &'a Value, binary: Option<&'a [u8]>, side_files: &'a SideFiles) -> Result<Self, Cause> {
        let buffers = document["buffers"].as_array().into_iter().flatten().map(|_| OnceCell::new()).collect();
        Ok(Self {
            document,
            binary,
            side_files,
            buffers,
            views: section(document, "bufferViews")?,
            accessors: section(document, "accessors")?,
        })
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
        let unescaped = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
        let found = self.side_files.find(&unescaped, None).or_else(|| self.side_files.find(uri, None));
        self.side_files.read(&found.ok_or_else(|| invalid(format!("{} was not found", excerpt_of(uri, 200))))?)
    }

    pub fn view(&self, index: usize) -> Result<&[u8], Cause> {
        let view = at(&self.views, index, "buffer view")?;
        let cell = at(&self.buffers, view.buffer.value(), "buffer")?;
        let buffer = match (cell.get(), self.document["buffers"][view.buffer.value()]["uri"].as_str()) {
            (Some(buffer), _) => buffer,
            (None, Some(uri)) => self.fetch(uri).map(|bytes| cell.get_or_init(|| bytes.into()))?,
            (None, None) => self
                .binary
                .map(|bytes| cell.get_or_init(|| bytes.into()))
                .ok_or_else(|| invalid("a buffer has no data"))?,
        };
        let (start, length) = (view.byte_offset.map_or(0, |offset| offset.0 as usize), view.byte_length.0 as usize);
        let bytes = buffer.get(start..).and_then(|rest| rest.get(..length));
        bytes.ok_or_else(|| {
            invalid(format!(
                "buffer view {index} takes {length} bytes from offset {start}, but its buffer has {}",
                buffer.len()
            ))
        })
    }

    pub fn count(&self, index: Index<Accessor>) -> Result<usize, Cause> {
        Ok(at(&self.accessors, index.value(), "accessor")?.count.0 as usize)
    }

    /// The first N components of each element. Any that it lacks are 1.
    pub fn read<const N: usize>(&self, index: Index<Accessor>) -> Result<Vec<[f64; N]>, Cause> {
        let (accessor, count) = (at(&self.accessors, index.value(), "accessor")?, self.count(index)?);
        let fault = |what: &str| invalid(format!("accessor {} with {count} elements {what}", index.value()));
        let (Checked::Valid(GenericComponentType(kind)), Checked::Valid(shape)) =
            (accessor.component_type, accessor.type_)
        else {
            return Err(fault("is of an unknown type"));
        };
        let layout = Layout { kind, width: shape.multiplicity(), normalised: accessor.normalized };
        let read = |layout: Layout, view: usize, offset: u64, count: usize| {
            let stride = self.views.get(view).and_then(|view| view.byte_stride).map_or(0, |stride| stride.0);
            layout
                .read::<N>(self.view(view)?, offset as usize, stride, count)
                .ok_or_else(|| fault("runs past the end of its buffer view"))
        };
        let mut elements = match accessor.buffer_view {
            Some(view) => read(layout, view.value(), accessor.byte_offset.map_or(0, |offset| offset.0), count)?,
            None if count <= MOST_UNBACKED => vec![[0.0; N]; count],
            None => return Err(fault("has no data")),
        };
        if let Some(sparse) = &accessor.sparse {
            let Checked::Valid(IndexComponentType(kind)) = sparse.indices.component_type else {
                return Err(fault("is of an unknown type"));
            };
            let count = sparse.count.0 as usize;
            let places = read(
                Layout { kind, width: 1, normalised: false },
                sparse.indices.buffer_view.value(),
                sparse.indices.byte_offset.0,
                count,
            )?;
            for (place, value) in
                places.iter().zip(read(layout, sparse.values.buffer_view.value(), sparse.values.byte_offset.0, count)?)
            {
                *elements.get_mut(place[0] as usize).ok_or_else(|| fault("has a sparse value beyond them"))? = value;
            }
        }
        Ok(elements)
    }
}

#[derive(Clone, Copy)]
struct Layout {
    kind: ComponentType,
    width: usize,
    normalised: bool,
}

impl Layout {
    /// `None` if the bytes are too few, which is checked before anything is allocated.
    fn read<const N: usize>(self, bytes: &[u8], offset: usize, stride: usize, count: usize) -> Option<Vec<[f64; N]>> {
        let (size, length) = (self.kind.size(), self.kind.size() * self.width);
        let stride = stride.max(length);
        let bytes = bytes
            .get(offset..)?
            .get(..if count == 0 { 0 } else { (count - 1).checked_mul(stride)?.checked_add(length)? })?;
        let element = |bytes: &[u8]| {
            std::array::from_fn(|k| if k < self.width { self.component(&bytes[k * size..][..size]) } else { 1.0 })
        };
        Some(bytes.chunks(stride).map(element).collect())
    }

    fn component(self, bytes: &[u8]) -> f64 {
        use bytemuck::pod_read_unaligned as cast;
        let (value, full): (f64, f64) = match self.kind {
            ComponentType::F32 => return cast::<f32>(bytes).into(),
            ComponentType::U32 => return cast::<u32>(bytes).into(),
            ComponentType::I8 => (cast::<i8>(bytes).into(), 127.0),
            ComponentType::U8 => (bytes[0].into(), 255.0),
            ComponentType::I16 => (cast::<i16>(bytes).into(), 32767.0),
            ComponentType::U16 => (cast::<u16>(bytes).into(), 65535.0),
        };
        if self.normalised { (value / full).max(-1.0) } else { value }
    }
}
