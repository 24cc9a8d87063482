//! Paints imgui's draw lists into the window.

use std::sync::Arc;

use image::RgbaImage;
use imgui_glow_renderer::{Renderer, SimpleTextureMap};

use super::{Gpu, GpuError, Texture};

pub struct OverlayPainter {
    gpu: Gpu,
    renderer: Renderer,
    textures: SimpleTextureMap,
    shown: Vec<Shown>,
}

struct Shown {
    image: Arc<RgbaImage>,
    texture: Texture,
    is_in_this_frame: bool,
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
            shown: Vec::new(),
        })
    }

    /// Makes an image available to imgui, for as long as every frame asks for it.
    pub fn show(&mut self, image: &Arc<RgbaImage>) -> Result<imgui::TextureId, GpuError> {
        let place = self.shown.iter().position(|shown| Arc::ptr_eq(&shown.image, image)).unwrap_or(self.shown.len());
        if place == self.shown.len() {
            self.shown.push(Shown {
                image: image.clone(),
                texture: Texture::srgb(&self.gpu, image)?,
                is_in_this_frame: true,
            });
        }
        self.shown[place].is_in_this_frame = true;
        Ok(imgui::TextureId::new(self.shown[place].texture.id.0.get() as usize))
    }

    /// Into the target of the last pass.
    pub fn paint(&mut self, lists: &imgui::DrawData) -> Result<(), GpuError> {
        self.shown.retain_mut(|shown| std::mem::take(&mut shown.is_in_this_frame));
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
