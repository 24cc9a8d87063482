//! A picture as shapes in layers, and text, before it is SVG, PDF or pixels.
//!
//! Everything here is in points from the picture's centre, with y up.

pub mod glyphs;
mod path;
pub mod raster;
mod text;

use crate::lines::Region;
use crate::params::Colour;

pub use path::{Path, Step};
pub use text::{Align, Text};

/// The lowest layer first.
#[derive(Default)]
pub struct Artwork {
    pub paper: Option<Colour>,
    pub layers: Vec<Layer>,
    /// Over them all.
    pub texts: Vec<Text>,
}

pub struct Layer {
    pub name: &'static str,
    pub shapes: Vec<Shape>,
}

pub struct Shape {
    pub paths: Vec<Path>,
    pub colour: Colour,
    pub paint: Paint,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Paint {
    /// Along the paths, with round ends.
    Line { width: f32, is_dashed: bool },
    /// Wherever any of the paths goes round.
    Blot,
    /// Where an odd number of them do, and along them too, so that no seam shows between two areas.
    Area { edge_width: f32 },
}

impl Shape {
    pub fn line(path: Path, colour: Colour, width: f32) -> Self {
        Self { paths: vec![path], colour, paint: Paint::Line { width, is_dashed: false } }
    }

    pub fn blot(path: Path, colour: Colour) -> Self {
        Self { paths: vec![path], colour, paint: Paint::Blot }
    }

    pub fn area(region: &Region, colour: Colour) -> Self {
        /// In points.
        const TOLERANCE: f32 = 0.25;
        let paths = region.loops.iter().map(|spots| Path::fitted(spots, TOLERANCE)).collect();
        Self { paths, colour, paint: Paint::Area { edge_width: 2.0 * TOLERANCE } }
    }
}

impl Artwork {
    pub fn is_empty(&self) -> bool {
        self.layers.is_empty() && self.texts.is_empty()
    }

    /// To the layer of that name. A new one goes on top.
    pub fn add(&mut self, Layer { name, shapes }: Layer) {
        match self.layers.iter_mut().find(|layer| layer.name == name) {
            Some(layer) => layer.shapes.extend(shapes),
            None => self.layers.extend((!shapes.is_empty()).then_some(Layer { name, shapes })),
        }
    }

    pub fn lay_over(&mut self, other: Self) {
        other.layers.into_iter().for_each(|layer| self.add(layer));
        self.texts.extend(other.texts);
    }
}
