//! Finds the lines of a drawing, as strokes in the picture. The screen, SVG and PDF all get them from here.
//!
//! The stages are those of Freestyle (Grabli and others 2010). None calls OpenGL: what is visible comes from a
//! [`Reference`] picture that the caller has drawn and read back.
//!
//! 1. `candidates`: detectors propose curves on the mesh.
//! 2. `visibility` cuts them into runs that are outline, inner line or hidden. `valleys` adds runs from the picture itself.
//! 3. `coincidence` merges the runs that lie on one another, `linking` chains them, and `smoothing` steadies them.
//! 4. `selection` takes the best first, by the one score and the one table of `policy`.
//! 5. `pen` gives them their widths and their ends.

mod candidates;
mod coincidence;
mod contours;
mod density;
mod depth_pyramid;
mod faces;
mod fills;
pub mod grid;
mod linking;
mod mesh_view;
mod pen;
mod policy;
pub mod polyline;
mod ray_caster;
mod reference;
pub mod regions;
mod run;
mod selection;
mod settings;
mod sides;
mod smoothing;
mod valleys;
mod visibility;

use rayon::prelude::*;

use crate::geometry::Vector;
use crate::mesh::Parts;

pub use candidates::LineKind;
pub use density::Density;
pub use mesh_view::{Hit, MeshView, Projected};
pub use pen::{DASH, DASH_PERIOD, PenPoint, Stroke};
pub use ray_caster::RayCaster;
pub use reference::{Reference, SampleGrid, Samples};
pub use regions::Region;
pub use run::Role;
pub use settings::LineSettings;
pub use valleys::{Tone, ValleySample};

/// Widths in settings are in points: pixels of a picture this high.
pub const POINTS_HIGH: f32 = 720.0;

/// A spot in the picture, in points from its centre with y up, or a step between two.
pub type Vec2 = nalgebra::Vector2<f32>;

pub struct Drawing {
    /// In the order of their roles.
    pub strokes: Vec<Stroke>,
    /// Solid ink.
    pub fills: Vec<Fill>,
    /// Before any line was left out.
    pub density: Density,
}

pub struct Fill {
    pub region: Region,
    /// In front of the eye.
    pub depth: f32,
}

/// How the lines are to be drawn.
#[derive(Clone, Copy)]
pub struct LineStyle<'a> {
    pub settings: &'a LineSettings,
    /// From 0 for a bare outline, through a half for the usual, to 1.
    pub detail: f32,
    /// The style shades the small relief, which then needs fewer lines.
    pub shades_relief: bool,
    /// Towards the light.
    pub light_view: Vector,
    pub seed: u32,
}

/// `parts` are those of the reference's mesh.
pub fn draw(reference: &Reference, parts: &Parts, style: LineStyle) -> Drawing {
    let (settings, seen) = (style.settings, reference.seen);
    let of_the_mesh = || {
        let faces = faces::Faces::new(reference, &seen.mesh.outline(), settings.hidden);
        visibility::cut(&candidates::gather(seen, &faces, settings), reference, &faces, parts, style)
    };
    let in_valleys = |tone| valleys::trace(reference, tone, style);
    let (mut runs, (of_shading, of_paint)) =
        rayon::join(of_the_mesh, || rayon::join(|| in_valleys(Tone::Shading), || in_valleys(Tone::Paint)));
    runs.extend(of_shading.into_iter().chain(of_paint));
    let mut runs = linking::link(coincidence::merge(runs), seen, settings.tidy);
    if settings.smooth {
        runs.par_iter_mut().for_each(smoothing::smooth);
    }
    let (selected, density) = selection::select(runs, style);
    Drawing {
        strokes: pen::ink(&selected, seen, style),
        fills: if settings.fills && style.detail > 0.0 { fills::find(reference) } else { Vec::new() },
        density,
    }
}

#[cfg(test)]
mod tests;
