//! What is worked out once for a picture, and then serves each of its tiles.

use std::rc::Rc;

use nalgebra::Matrix4;

use super::blocks::Blocks;
use crate::gpu::{Geometry, Texture};
use crate::lines::Vec2;
use crate::params::Colour;

#[derive(Default)]
pub struct Prepared {
    /// `None` if the style casts no shadows.
    pub shadow_map: Option<ShadowMap>,
    /// As `glsl/lib/study.glsl` reads it. `None` if the style does not.
    pub study: Option<Rc<Texture>>,
    pub ground: Option<GroundMap>,
    /// For each triangle, where it pays to leave out those that the reference picture shows to be hidden.
    pub may_show: Option<Vec<bool>>,
    /// `None` if the style shows colours itself, or none has been chosen.
    pub accent: Option<Accent>,
    /// The lines of the mesh, and then any overlays.
    pub strokes: Vec<Strokes>,
    /// For a style that inks them in its own passes.
    pub inner_lines: Option<Strokes>,
    /// For the 1D and cube samplers of a translated shader.
    pub ramp: Option<Rc<Texture>>,
    pub environment: Option<Rc<Texture>>,
}

pub struct Accent {
    /// The triangles of the parts that `accent.parts` names.
    pub named: Option<Rc<Geometry>>,
}

/// The model's depth as the light sees it.
pub struct ShadowMap {
    pub texture: Rc<Texture>,
    /// To the texture's coordinates and depth.
    pub from_view: Matrix4<f32>,
}

/// The shadow on the ground, as it lies in the picture.
pub struct GroundMap {
    pub texture: Texture,
    /// The low and high corners of the texture.
    pub corners: [Vec2; 2],
    /// The same of the shaded part of each of its rows.
    pub spans: Vec<[Vec2; 2]>,
}

impl GroundMap {
    /// Wherever a style may mark the shadow, and `margin` points round that.
    pub fn add_to(&self, blocks: &mut Blocks, margin: f32) {
        /// In points: how far from a mark its shade may be read.
        const MARK_REACH: f32 = 11.0;
        self.spans.iter().for_each(|&span| blocks.cover(span, MARK_REACH + margin));
    }
}

/// Segments in view space, of one ink.
pub struct Strokes {
    /// `None` if there are none.
    pub geometry: Option<Geometry>,
    pub colour: Colour,
    /// How far behind what is drawn they may lie and still be seen, in radii. `None` if nothing hides them.
    pub slack: Option<f32>,
    pub has_outline: bool,
    /// Drawn first.
    pub under: Option<Box<Strokes>>,
}
