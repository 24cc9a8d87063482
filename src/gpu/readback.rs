//! Reads textures back without stalling. They are copied into a pixel buffer, and a fence says when that is done. Other
//! passes can be queued meanwhile, and the texels are then used where they lie.

use std::rc::Rc;

use glow::HasContext;

use super::{Buffer, Gpu, GpuError, PixelFormat, Pool, Rect, Target, Texture};

pub struct Readback {
    gpu: Gpu,
    buffer: Rc<Buffer>,
    fence: glow::Fence,
    /// Of each texture, and the number of those.
    texel_count: usize,
    texture_count: usize,
}

impl Readback {
    /// The same rectangle of each texture. They must have four bytes to a texel.
    pub fn begin(gpu: &Gpu, pool: &Pool, textures: &[&Texture], rect: Rect) -> Result<Self, GpuError> {
        let Rect { x, y, size } = rect;
        let (gl, texel_count) = (&gpu.gl, size.width as usize * size.height as usize);
        let buffer = pool.take_pixel_buffer(4 * texel_count * textures.len())?;
        for (number, texture) in textures.iter().enumerate() {
            assert!(matches!(texture.format, PixelFormat::Rgba8 | PixelFormat::R32F));
            let [_, layout, kind] = texture.format.to_gl();
            let into = glow::PixelPackData::BufferOffset((4 * texel_count * number) as u32);
            Target::colours(&[texture]).bind(gpu);
            // SAFETY: the context is current, and GL writes only into its own buffer.
            gpu.on_the_driver(|| unsafe {
                gl.bind_buffer(glow::PIXEL_PACK_BUFFER, Some(buffer.id));
                gl.read_pixels(x, y, size.width as i32, size.height as i32, layout, kind, into);
                gl.bind_buffer(glow::PIXEL_PACK_BUFFER, None);
            });
        }
        // SAFETY: the context is current.
        let fence = unsafe { gl.fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0) }.map_err(GpuError::Driver)?;
        gpu.flush();
        Ok(Self { gpu: gpu.clone(), buffer, fence, texel_count, texture_count: textures.len() })
    }

    /// Waits for the copy, and lends each texture's texels, in rows from the bottom.
    pub fn with_texels<T>(self, work: impl FnOnce(&[&[u32]]) -> T) -> Result<T, GpuError> {
        const BINDING: u32 = glow::COPY_READ_BUFFER;
        let (gl, count) = (&self.gpu.gl, self.texel_count * self.texture_count);
        // SAFETY: the context is current, the fence is alive, and the buffer holds at least that many bytes.
        let first = self.gpu.on_the_driver(|| unsafe {
            while gl.client_wait_sync(self.fence, 0, i32::MAX) == glow::TIMEOUT_EXPIRED {}
            gl.bind_buffer(BINDING, Some(self.buffer.id));
            gl.map_buffer_range(BINDING, 0, 4 * count as i32, glow::MAP_READ_BIT)
        });
        if first.is_null() {
            return Err(self.gpu.check().err().unwrap_or(GpuError::OutOfMemory));
        }
        // SAFETY: GL has mapped that many bytes, until they are unmapped below. The pool lends the buffer to no one
        // else while this holds it.
        let bytes = unsafe { std::slice::from_raw_parts(first, 4 * count) };
        // After a reset, they are undefined.
        let result =
            self.gpu.check().map(|()| work(&Vec::from_iter(bytemuck::cast_slice(bytes).chunks(self.texel_count))));
        // SAFETY: the context is current, and nothing borrows the texels any more.
        unsafe {
            gl.bind_buffer(BINDING, Some(self.buffer.id));
            gl.unmap_buffer(BINDING);
        }
        self.gpu.check().and(result)
    }
}

impl Drop for Readback {
    fn drop(&mut self) {
        // SAFETY: the context is current, and the fence is ours.
        unsafe { self.gpu.gl.delete_sync(self.fence) }
    }
}
