//! Paints imgui's draw lists into the window.

use std::sync::Arc;

use image::RgbaImage;
use imgui_glow_renderer::{Renderer, SimpleTextureMap};

use super::{Gpu, GpuError, Texture};

pub struct OverlayPainter {
    gpu: Gpu,
    renderer: Renderer,
    textures: SimpleTextureMap,
    shown: Option<(Arc<RgbaImage>, Texture)>,
}

impl OverlayPainter {
    /// Uploads the context's fonts as they are now.
    pub fn new(gpu: &Gpu, imgui: &mut imgui::Context) -> Result<Self, GpuError> {
        let mut textures = SimpleTextureMap::default();
        // The shader encodes sRGB itself, since FRAMEBUFFER_SRGB stays off.
        let renderer = Renderer::new(&gpu.gl, imgui, &mut textures, true);
        Ok(Self {
            gpu: gpu.clone(),
            renderer: renderer.map_err(|error| GpuError::Driver(error.to_string()))?,
            textures,
            shown: None,
        })
    }

    /// Makes one image at a time available to imgui.
    pub fn show(&mut self, image: Arc<RgbaImage>) -> Result<imgui::TextureId, GpuError> {
        let shown = match self.shown.take().filter(|(known, _)| Arc::ptr_eq(known, &image)) {
            Some(shown) => shown,
            None => (image.clone(), Texture::srgb(&self.gpu, &image)?),
        };
        Ok(imgui::TextureId::new(self.shown.insert(shown).1.id.0.get() as usize))
    }

    /// Into the target of the last pass.
    pub fn paint(&mut self, lists: &imgui::DrawData) -> Result<(), GpuError> {
        // imgui 0.12 aborts on an empty frame.
        if lists.draw_lists_count() == 0 {
            return Ok(());
        }
        self.renderer.render(&self.gpu.gl, &self.textures, lists).map_err(GpuError::Driver)
    }
}

impl Drop for OverlayPainter {
    fn drop(&mut self) {
        self.renderer.destroy(&self.gpu.gl);
    }
}
