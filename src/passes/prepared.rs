//! What is worked out once for a picture, and then serves each of its tiles.

use std::rc::Rc;

use nalgebra::Matrix4;

use crate::gpu::{Geometry, Texture};
use crate::params::Colour;

#[derive(Default)]
pub struct Prepared {
    /// `None` if the style casts no shadows.
    pub shadow_map: Option<ShadowMap>,
    /// The lines of the mesh, and then any overlays.
    pub strokes: Vec<Strokes>,
    /// For the 1D and cube samplers of a translated shader.
    pub ramp: Option<Rc<Texture>>,
    pub environment: Option<Rc<Texture>>,
}

/// The model's depth as the light sees it.
pub struct ShadowMap {
    pub texture: Rc<Texture>,
    /// To the texture's coordinates and depth.
    pub from_view: Matrix4<f32>,
}

/// Segments in view space, of one ink.
pub struct Strokes {
    pub geometry: Geometry,
    pub colour: Colour,
    pub dashes_hidden: bool,
}
