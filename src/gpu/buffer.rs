//! Buffers, and the vertex arrays that describe them.

use std::rc::Rc;

use bytemuck::Pod;
use glow::HasContext;

use super::{Gpu, GpuError};

/// A binding point that is not part of any vertex array's state.
const SCRATCH: u32 = glow::COPY_WRITE_BUFFER;

pub struct Buffer {
    gpu: Gpu,
    pub(super) id: glow::Buffer,
    pub(super) byte_count: usize,
}

impl Buffer {
    pub fn new<T: Pod>(gpu: &Gpu, items: &[T]) -> Result<Rc<Self>, GpuError> {
        let bytes = bytemuck::cast_slice(items);
        // SAFETY: the context is current, and GL reads only the slice.
        Self::create(gpu, bytes.len(), |gl| unsafe { gl.buffer_data_u8_slice(SCRATCH, bytes, glow::STATIC_DRAW) })
    }

    /// Room for transform feedback to fill.
    pub fn with_capacity(gpu: &Gpu, byte_count: usize) -> Result<Rc<Self>, GpuError> {
        // SAFETY: the context is current, and no memory of ours is passed.
        Self::create(gpu, byte_count, |gl| unsafe {
            gl.buffer_data_size(SCRATCH, byte_count as i32, glow::STATIC_COPY)
        })
    }

    /// Room for textures that are read back.
    pub(super) fn for_reading(gpu: &Gpu, byte_count: usize) -> Result<Rc<Self>, GpuError> {
        // SAFETY: the context is current, and no memory of ours is passed.
        Self::create(gpu, byte_count, |gl| unsafe {
            gl.buffer_data_size(SCRATCH, byte_count as i32, glow::STREAM_READ)
        })
    }

    fn create(gpu: &Gpu, byte_count: usize, fill: impl FnOnce(&glow::Context)) -> Result<Rc<Self>, GpuError> {
        let limit = i32::MAX as usize;
        if byte_count > limit {
            return Err(GpuError::Limit { what: "a buffer, in bytes,", wanted: byte_count, limit });
        }
        // SAFETY: the context is current.
        let id = unsafe { gpu.gl.create_buffer() }.map_err(GpuError::Driver)?;
        let buffer = Rc::new(Self { gpu: gpu.clone(), id, byte_count });
        // SAFETY: the context is current, and the buffer is alive.
        unsafe { gpu.gl.bind_buffer(SCRATCH, Some(id)) };
        fill(&gpu.gl);
        gpu.check().map(|()| buffer)
    }

    #[cfg(test)]
    pub fn read<T: Pod>(&self) -> Vec<T> {
        let mut items = vec![T::zeroed(); self.byte_count / size_of::<T>()];
        // SAFETY: the context is current, and GL writes only the slice.
        unsafe {
            self.gpu.gl.bind_buffer(SCRATCH, Some(self.id));
            self.gpu.gl.get_buffer_sub_data(SCRATCH, 0, bytemuck::cast_slice_mut(&mut items));
        }
        items
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: the context is current, and the name is ours.
        unsafe { self.gpu.gl.delete_buffer(self.id) }
    }
}

#[derive(Clone, Copy)]
pub enum Component {
    Float,
    /// A byte that the shader sees as 0 to 1.
    UnitByte,
}

/// One shader input.
#[derive(Clone)]
pub struct Attribute {
    pub location: u32,
    pub buffer: Rc<Buffer>,
    pub component: Component,
    pub length: usize,
    pub offset: usize,
    pub stride: usize,
}

impl Attribute {
    /// A buffer that holds nothing else.
    pub fn floats(location: u32, buffer: Rc<Buffer>, length: usize) -> Self {
        Self { location, buffer, component: Component::Float, length, offset: 0, stride: 4 * length }
    }

    /// A buffer of vertices that each hold vectors of these lengths, and nothing else. Their locations count from 0.
    pub fn interleaved_floats(buffer: &Rc<Buffer>, lengths: &[usize]) -> Vec<Self> {
        let stride = 4 * lengths.iter().sum::<usize>();
        let attribute = |end: &mut usize, (location, &length): (u32, &usize)| {
            Some(Self {
                offset: std::mem::replace(end, *end + 4 * length),
                stride,
                ..Self::floats(location, buffer.clone(), length)
            })
        };
        (0..).zip(lengths).scan(0, attribute).collect()
    }
}

/// A vertex array, which keeps its buffers alive.
pub struct Geometry {
    gpu: Gpu,
    pub(super) id: glow::VertexArray,
    attributes: Vec<Attribute>,
    /// Of `u32`.
    pub indices: Option<Rc<Buffer>>,
}

impl Geometry {
    pub fn new(gpu: &Gpu, attributes: Vec<Attribute>, indices: Option<Rc<Buffer>>) -> Result<Self, GpuError> {
        let gl = &gpu.gl;
        // SAFETY: the context is current, and every pointer is an offset into a live buffer.
        unsafe {
            let id = gl.create_vertex_array().map_err(GpuError::Driver)?;
            gl.bind_vertex_array(Some(id));
            for attribute in &attributes {
                let (kind, normalised) = match attribute.component {
                    Component::Float => (glow::FLOAT, false),
                    Component::UnitByte => (glow::UNSIGNED_BYTE, true),
                };
                let [length, stride, offset] = [attribute.length, attribute.stride, attribute.offset].map(|n| n as i32);
                gl.bind_buffer(glow::ARRAY_BUFFER, Some(attribute.buffer.id));
                gl.enable_vertex_attrib_array(attribute.location);
                gl.vertex_attrib_pointer_f32(attribute.location, length, kind, normalised, stride, offset);
            }
            gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, indices.as_ref().map(|buffer| buffer.id));
            gl.bind_vertex_array(None);
            Ok(Self { gpu: gpu.clone(), id, attributes, indices })
        }
    }

    /// How many indices, or else vertices, there are to draw.
    pub fn element_count(&self) -> usize {
        let vertex_count = self.attributes.iter().map(|attribute| attribute.buffer.byte_count / attribute.stride).min();
        self.indices.as_ref().map(|indices| indices.byte_count / 4).or(vertex_count).unwrap_or(0)
    }

    pub fn attributes(&self) -> &[Attribute] {
        &self.attributes
    }
}

impl Drop for Geometry {
    fn drop(&mut self) {
        // SAFETY: the context is current, and the name is ours.
        unsafe { self.gpu.gl.delete_vertex_array(self.id) }
    }
}
