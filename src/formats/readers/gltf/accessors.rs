//! Typed views of buffers. An element is decoded only when it is asked for, so that many primitives can each take a
//! little of one large accessor.

use std::cell::{Cell, OnceCell};

use gltf_json::Accessor;
use gltf_json::accessor::sparse::Sparse;
use gltf_json::accessor::{ComponentType, GenericComponentType, IndexComponentType};
use gltf_json::validation::Checked;
use nalgebra::Vector3;
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::buffers::Buffers;
use super::sections::section;
use crate::formats::error::{Cause, at, invalid};
use crate::geometry::Vector;
use crate::limits;

/// An accessor with no view is all zeros, so nothing in the file bounds its count.
const MOST_UNBACKED: usize = 1 << 22;

/// For each element that a sparse accessor replaces, which of its values does.
type Replacements = FxHashMap<u32, u32>;

pub struct Accessors<'a> {
    buffers: &'a Buffers<'a>,
    list: Vec<Accessor>,
    replacements: Vec<OnceCell<Option<Replacements>>>,
    /// Their indices follow those of `list`.
    unpacked: Vec<Unpacked>,
    /// Of clips and morph targets, which may all share a few bytes.
    numbers_left: Cell<usize>,
}

/// Elements that were compressed, packed one after another.
pub struct Unpacked {
    pub layout: Layout,
    pub bytes: Vec<u8>,
}

/// An accessor whose every element is known to be within its buffer.
pub struct Elements<'a> {
    pub count: usize,
    layout: Layout,
    dense: Option<Run<'a>>,
    sparse: Option<(&'a Replacements, Run<'a>)>,
}

#[derive(Clone, Copy)]
pub struct Layout {
    pub component: ComponentType,
    /// Components in an element.
    pub width: usize,
    pub is_normalised: bool,
}

#[derive(Clone, Copy)]
struct Run<'a> {
    bytes: &'a [u8],
    stride: usize,
}

impl<'a> Accessors<'a> {
    pub fn new(document: &Value, buffers: &'a Buffers<'a>) -> Result<Self, Cause> {
        let list: Vec<Accessor> = section(document, "accessors")?;
        let replacements = list.iter().map(|_| OnceCell::new()).collect();
        Ok(Self { buffers, list, replacements, unpacked: Vec::new(), numbers_left: Cell::new(limits::MOTION_NUMBERS) })
    }

    /// Returns its index.
    pub fn add(&mut self, unpacked: Unpacked) -> usize {
        self.unpacked.push(unpacked);
        self.list.len() + self.unpacked.len() - 1
    }

    /// As the file has it.
    pub fn listed(&self, index: usize) -> Option<&Accessor> {
        self.list.get(index)
    }

    fn unpacked(&self, index: usize) -> Option<Elements<'_>> {
        let Unpacked { layout, bytes } = self.unpacked.get(index.checked_sub(self.list.len())?)?;
        let stride = layout.element_length();
        Some(Elements {
            count: bytes.len() / stride,
            layout: *layout,
            dense: Some(Run { bytes, stride }),
            sparse: None,
        })
    }

    pub fn count(&self, index: usize) -> Result<usize, Cause> {
        if let Some(elements) = self.unpacked(index) {
            return Ok(elements.count);
        }
        Ok(at(&self.list, index, "accessor")?.count.0 as usize)
    }

    pub fn get(&self, index: usize) -> Result<Elements<'_>, Cause> {
        if let Some(elements) = self.unpacked(index) {
            return Ok(elements);
        }
        let accessor = at(&self.list, index, "accessor")?;
        let count = accessor.count.0 as usize;
        let (Checked::Valid(GenericComponentType(component)), Checked::Valid(shape)) =
            (accessor.component_type, accessor.type_)
        else {
            return Err(self.fault(index, "is of an unknown type"));
        };
        let layout = Layout { component, width: shape.multiplicity(), is_normalised: accessor.normalized };
        let dense = match accessor.buffer_view {
            Some(view) => {
                Some(self.run(index, layout, view.value(), accessor.byte_offset.map_or(0, |offset| offset.0), count)?)
            }
            None if count <= MOST_UNBACKED => None,
            None => return Err(self.fault(index, "has no data")),
        };
        let sparse = accessor.sparse.as_ref().map(|sparse| self.sparse(index, layout, sparse)).transpose()?;
        Ok(Elements { count, layout, dense, sparse })
    }

    /// Counts numbers of clips or morph targets against their limit, before they are read.
    pub fn reserve_motion(&self, numbers: usize) -> Result<(), Cause> {
        let left = self.numbers_left.get().checked_sub(numbers).filter(|_| limits::can_allocate(8 * numbers));
        let too_many = || {
            invalid(format!(
                "clips and morph targets have a limit of {} numbers, or what memory holds",
                limits::MOTION_NUMBERS
            ))
        };
        left.map(|left| self.numbers_left.set(left)).ok_or_else(too_many)
    }

    fn fault(&self, index: usize, what: &str) -> Cause {
        invalid(format!("accessor {index} with {} elements {what}", self.list[index].count.0))
    }

    fn run(&self, index: usize, layout: Layout, view: usize, offset: u64, count: usize) -> Result<Run<'_>, Cause> {
        let element_length = layout.element_length();
        let stride = self.buffers.stride(view).max(element_length);
        let length = if count == 0 { 0 } else { (count - 1).saturating_mul(stride).saturating_add(element_length) };
        let bytes = self.buffers.view(view)?.get(offset as usize..).and_then(|rest| rest.get(..length));
        Ok(Run { bytes: bytes.ok_or_else(|| self.fault(index, "runs past the end of its buffer view"))?, stride })
    }

    fn sparse(&self, index: usize, layout: Layout, sparse: &Sparse) -> Result<(&Replacements, Run<'_>), Cause> {
        let Checked::Valid(IndexComponentType(component)) = sparse.indices.component_type else {
            return Err(self.fault(index, "is of an unknown type"));
        };
        let count = sparse.count.0 as usize;
        let index_layout = Layout { component, width: 1, is_normalised: false };
        let places =
            self.run(index, index_layout, sparse.indices.buffer_view.value(), sparse.indices.byte_offset.0, count)?;
        let values = self.run(index, layout, sparse.values.buffer_view.value(), sparse.values.byte_offset.0, count)?;
        let replacement = |value: usize| {
            let [place] = index_layout.element(places, value);
            (place < self.list[index].count.0 as f64).then_some((place as u32, value as u32))
        };
        let replacements = self.replacements[index].get_or_init(|| (0..count).map(replacement).collect());
        Ok((replacements.as_ref().ok_or_else(|| self.fault(index, "has a sparse value beyond them"))?, values))
    }
}

impl Elements<'_> {
    /// The first N components of an element. Any that it lacks are 1. `None` past the end.
    pub fn get<const N: usize>(&self, index: usize) -> Option<[f64; N]> {
        if index >= self.count {
            return None;
        }
        let replaced =
            self.sparse.and_then(|(replacements, values)| Some((values, *replacements.get(&(index as u32))? as usize)));
        Some(match replaced.or(self.dense.map(|dense| (dense, index))) {
            Some((run, index)) => self.layout.element(run, index),
            None => std::array::from_fn(|k| if k < self.layout.width { 0.0 } else { 1.0 }),
        })
    }

    /// Zero past the end.
    pub fn vector(&self, index: usize) -> Vector {
        Vector3::from(self.get(index).unwrap_or_default()).cast()
    }

    pub fn width(&self) -> usize {
        self.layout.width
    }
}

impl Layout {
    pub fn element_length(self) -> usize {
        self.component.size() * self.width
    }

    fn element<const N: usize>(self, run: Run, index: usize) -> [f64; N] {
        let size = self.component.size();
        let bytes = &run.bytes[index * run.stride..];
        std::array::from_fn(|k| if k < self.width { self.number(&bytes[k * size..][..size]) } else { 1.0 })
    }

    fn number(self, bytes: &[u8]) -> f64 {
        use bytemuck::pod_read_unaligned as cast;
        let (value, full): (f64, f64) = match self.component {
            ComponentType::F32 => return cast::<f32>(bytes).into(),
            ComponentType::U32 => return cast::<u32>(bytes).into(),
            ComponentType::I8 => (cast::<i8>(bytes).into(), 127.0),
            ComponentType::U8 => (bytes[0].into(), 255.0),
            ComponentType::I16 => (cast::<i16>(bytes).into(), 32767.0),
            ComponentType::U16 => (cast::<u16>(bytes).into(), 65535.0),
        };
        if self.is_normalised { (value / full).max(-1.0) } else { value }
    }
}
