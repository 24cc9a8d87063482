use std::sync::Arc;

use image::RgbaImage;

use crate::params::Colour;

#[derive(Clone, Debug)]
pub struct Material {
    pub name: String,
    /// `None` where the file gives no colour, so that the user's can stand in.
    pub colour: Option<Colour>,
    pub opacity: f32,
    /// The strength of the highlight, from 0 to 1.
    pub specular: f32,
    pub shininess: f32,
    /// Top row first. Where its alpha is under a half, the surface is cut away.
    pub texture: Option<Arc<RgbaImage>>,
    pub uv_scale: [f32; 2],
    pub uv_offset: [f32; 2],
}

impl Default for Material {
    fn default() -> Self {
        Self {
            name: String::new(),
            colour: None,
            opacity: 1.0,
            specular: 0.0,
            shininess: 0.0,
            texture: None,
            uv_scale: [1.0; 2],
            uv_offset: [0.0; 2],
        }
    }
}

impl Material {
    /// As wet-looking as an eye. Exporters' default materials stay under this.
    pub fn is_glossy(&self) -> bool {
        self.specular > 0.6 && self.shininess >= 150.0
    }

    pub fn is_translucent(&self) -> bool {
        self.opacity < 1.0
    }
}
