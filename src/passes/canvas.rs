//! What a tile is drawn on.

use std::rc::Rc;

use super::error::DrawResult;
use super::frame::Frame;
use crate::gpu::{PixelFormat, Target, Texture};

/// Premultiplied colour over the backdrop, and the depth of what is solid, which hides later lines.
pub struct Canvas {
    pub colour: Rc<Texture>,
    pub depth: Rc<Texture>,
    /// Once any has been drawn.
    pub glass: Option<Glass>,
}

/// All the translucent layers in front of what is solid.
pub struct Glass {
    /// Premultiplied.
    pub colour: Rc<Texture>,
    /// A depth buffer.
    pub nearest_depth: Rc<Texture>,
}

impl Canvas {
    /// With only the background on it.
    pub fn new(frame: &Frame) -> DrawResult<Self> {
        let general = &frame.settings.general;
        let background = if general.transparent { [0.0; 4] } else { general.background.with_alpha(1.0) };
        let canvas = Self {
            colour: frame.target(PixelFormat::Rgba8)?,
            depth: frame.target(PixelFormat::DepthStencil)?,
            glass: None,
        };
        canvas.draw(|target| target.clear(frame.gpu(), &[background]));
        Ok(canvas)
    }

    /// Lends the canvas as a target.
    pub fn draw<T>(&self, draw: impl FnOnce(Target) -> T) -> T {
        draw(Target::Textures { colours: &[&self.colour], depth: Some(&self.depth) })
    }
}
