use std::sync::Arc;

use image::RgbaImage;

use crate::params::Colour;

/// Some exporters write 0 for opaque, and an invisible model helps nobody.
const LEAST_OPACITY: f32 = 0.2;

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
    /// Brings whatever a file said into range, and keeps the model in sight.
    pub(super) fn sanitised(self) -> Self {
        let within = |value: f32, low: f32, high: f32| if value.is_nan() { high } else { value.clamp(low, high) };
        let finite =
            |pair: [f32; 2], otherwise: f32| pair.map(|value| if value.is_finite() { value } else { otherwise });
        let colour = self.colour.map(|colour| Colour(colour.0.map(|channel| within(channel, 0.0, 1.0))));
        Self {
            // A black or missing colour would hide the texture.
            colour: if self.texture.is_some() && colour.is_none_or(|colour| colour == Colour::BLACK) {
                Some(Colour::WHITE)
            } else {
                colour
            },
            opacity: within(self.opacity, LEAST_OPACITY, 1.0),
            specular: within(self.specular, 0.0, 1.0),
            shininess: within(self.shininess, 0.0, 1000.0),
            uv_scale: finite(self.uv_scale, 1.0),
            uv_offset: finite(self.uv_offset, 0.0),
            ..self
        }
    }

    /// As wet-looking as an eye. Exporters' default materials stay under this.
    pub fn is_glossy(&self) -> bool {
        self.specular > 0.6 && self.shininess >= 150.0
    }

    pub fn is_translucent(&self) -> bool {
        self.opacity < 1.0
    }
}
