//! What is worked out once for a picture, and then serves each of its tiles.

use std::rc::Rc;

use nalgebra::Matrix4;

use crate::gpu::{Geometry, Texture};
use crate::params::Colour;

#[derive(Default)]
pub struct Prepared {
    /// `None` if the style casts no shadows.
    pub shadow_map: Option<ShadowMap>,
    /// As `glsl/lib/study.glsl` reads it. `None` if the style does not.
    pub study: Option<Rc<Texture>>,
    /// What the drawn styles take off N·L.
    pub terminator_shift: f32,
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
    /// Over the whole picture, as `glsl/lib/ground.glsl` reads it.
    pub texture: Rc<Texture>,
    /// Takes a point of view space to its shadow.
    pub to_ground: Matrix4<f32>,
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
