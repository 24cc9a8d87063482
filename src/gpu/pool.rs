//! Render targets, kept from one picture to the next.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Buffer, Gpu, GpuError, PixelFormat, Size, Texture};

/// The window alternates between a quick and a fine size, and both should stay.
const IDLE_PICTURES: u32 = 4;

pub struct Pool {
    gpu: Gpu,
    entries: RefCell<Vec<Entry>>,
    pixel_buffer: RefCell<Option<Rc<Buffer>>>,
}

struct Entry {
    texture: Rc<Texture>,
    idle_pictures: u32,
}

impl Pool {
    pub fn new(gpu: &Gpu) -> Self {
        Self { gpu: gpu.clone(), entries: RefCell::default(), pixel_buffer: RefCell::default() }
    }

    /// A texture with undefined contents, which is the caller's until it is dropped.
    pub fn take(&self, size: Size, format: PixelFormat) -> Result<Rc<Texture>, GpuError> {
        let mut entries = self.entries.borrow_mut();
        let fits =
            |texture: &Rc<Texture>| Rc::strong_count(texture) == 1 && texture.size == size && texture.format == format;
        if let Some(entry) = entries.iter_mut().find(|entry| fits(&entry.texture)) {
            entry.idle_pictures = 0;
            return Ok(entry.texture.clone());
        }
        let texture = Rc::new(Texture::target(&self.gpu, size, format)?);
        entries.push(Entry { texture: texture.clone(), idle_pictures: 0 });
        Ok(texture)
    }

    /// The same for a buffer to read textures into.
    pub(super) fn take_pixel_buffer(&self, byte_count: usize) -> Result<Rc<Buffer>, GpuError> {
        let mut kept = self.pixel_buffer.borrow_mut();
        let free = kept.take().filter(|buffer| Rc::strong_count(buffer) == 1 && buffer.byte_count >= byte_count);
        let buffer = free.map_or_else(|| Buffer::for_reading(&self.gpu, byte_count.next_power_of_two()), Ok)?;
        Ok(kept.insert(buffer).clone())
    }

    /// Frees what recent pictures have not used.
    pub fn end_picture(&self) {
        self.entries.borrow_mut().retain_mut(|entry| {
            entry.idle_pictures += 1;
            entry.idle_pictures <= IDLE_PICTURES
        });
    }
}
