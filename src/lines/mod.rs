//! Finds the lines of a drawing on the mesh, as strokes in model space. No OpenGL: the picture and SVG share them.

mod chain;
mod contours;
mod edges;
mod projection;
mod viewpoint;

use crate::geometry::{Point, Vector};
use crate::mesh::USUAL_CREASE_ANGLE;
use crate::params::{Colour, settings};

pub use edges::Creases;
pub use projection::{POINTS_HIGH, Pen, PenPoint};
pub use viewpoint::Viewpoint;

settings! {
    pub struct LineSettings: "lines." {
        /// Draw silhouettes, boundaries and creases over any style.
        show: bool = false;
        /// The width of silhouettes, in points.
        width: f32 = 2.2, range 0.2..=16;
        /// The width of the lines within, as a share of that.
        inner_width: f32 = 0.6, range 0.1..=1.5, classic 1.0;
        /// The colour of the ink.
        colour: Colour = Colour::hex(0x1d1a20);
        /// Faces that meet at this angle or less make a crease: a line, at which computed normals split and hatching
        /// changes direction. 180 is flat.
        crease_angle: f32 = USUAL_CREASE_ANGLE, range 0..=180;
        /// Drop stray specks, and follow a crease as it flattens out.
        tidy: bool = true, classic false;
        /// Draw silhouettes through the triangles, and not along their edges.
        smooth: bool = true, classic false;
        /// How many suggestive contours the lines style draws: those that would be silhouettes from nearby.
        suggestive: f32 = 0.5, range 0..=1, classic 0.0;
        /// Draw suggestive contours in other styles too.
        always_suggest: bool = false;
        /// How much a silhouette swells on the shadow side.
        swell: f32 = 0.3, range 0..=1, classic 0.0;
        /// Dash the lines that are hidden.
        hidden: bool = false;
        /// How much the hand trembles, in points.
        tremor: f32 = 0.0, range 0..=6;
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineKind {
    Silhouette,
    Boundary,
    Crease,
    Suggestive,
}

#[derive(Clone, Debug)]
pub struct Stroke {
    pub kind: LineKind,
    /// A closed stroke repeats its first point.
    pub points: Vec<StrokePoint>,
}

#[derive(Clone, Copy, Debug)]
pub struct StrokePoint {
    pub position: Point,
    /// Zero on a mesh edge, which has two.
    pub normal: Vector,
    /// Multiplies the width.
    pub weight: f32,
    /// How far behind the surface it may lie and still count as seen.
    pub slack: f32,
}

impl Stroke {
    pub fn is_closed(&self) -> bool {
        self.points[0].position == self.points[self.points.len() - 1].position
    }

    pub fn length(&self) -> f32 {
        self.points.windows(2).map(|pair| (pair[1].position - pair[0].position).norm()).sum()
    }
}

/// `suggests` is whether the style draws suggestive contours of its own accord.
pub fn find(viewpoint: &Viewpoint, creases: &Creases, settings: &LineSettings, suggests: bool) -> Vec<Stroke> {
    let outline = viewpoint.mesh.outline();
    let is_smooth = settings.smooth && !outline.is_coarse;
    let mut strokes = edges::strokes(viewpoint, &outline, creases, is_smooth);
    if is_smooth {
        let specks = |stroke: &Stroke| settings.tidy && stroke.is_closed() && stroke.length() < 0.04;
        strokes.extend(contours::silhouettes(viewpoint, &outline).into_iter().filter(|stroke| !specks(stroke)));
    }
    if (suggests || settings.always_suggest) && settings.suggestive > 0.0 && !outline.is_coarse {
        strokes.extend(contours::suggestive(viewpoint, &outline, settings.suggestive));
    }
    strokes
}

#[cfg(test)]
mod tests;
