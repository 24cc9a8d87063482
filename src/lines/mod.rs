//! Finds the lines of a drawing, as strokes in the picture. No OpenGL: the screen, SVG and PDF all get them from here.
//!
//! 1. `sources` gathers curves on the mesh.
//! 2. `cutting` cuts them into runs that are seen or hidden, by rays through [`Sight`].
//! 3. `doubles` drops what lies on another run, `overshoots` trims forks, and `linking` joins the rest end to end.
//! 4. `smoothing` steadies each run, `crowding` thins and drops those that would clog, and `strays` the scraps.
//! 5. `pen` gives them their widths and their ends.

mod bins;
mod contours;
mod crowding;
mod cutting;
mod density;
mod doubles;
mod fills;
pub mod grid;
mod linking;
mod overshoots;
mod pen;
pub mod polyline;
pub mod regions;
mod run;
mod settings;
mod sides;
mod sight;
mod smoothing;
mod sources;
mod strays;

use rayon::prelude::*;

use crate::geometry::Vector;

pub use density::Density;
pub use pen::{DASH, DASH_PERIOD, PenPoint, Stroke};
pub use regions::Region;
pub use run::Role;
pub use settings::LineSettings;
pub use sight::{Hit, Sight};
pub use sources::LineKind;

/// Widths in settings are in points: pixels of a picture this high.
pub const POINTS_HIGH: f32 = 720.0;

/// A place in the picture, in points from its centre, with y up.
pub type Spot = nalgebra::Vector2<f32>;

pub struct Drawing {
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
pub struct Hand<'a> {
    pub settings: &'a LineSettings,
    /// Towards the light.
    pub light_view: Vector,
    pub seed: u32,
}

pub fn draw(sight: &Sight, hand: Hand) -> Drawing {
    let settings = hand.settings;
    let (sources, ()) = rayon::join(|| sources::gather(sight, settings), || sight.expect_many_rays());
    let runs = sources.par_iter().flat_map_iter(|source| cutting::cut(source, sight, hand)).collect();
    let mut runs = doubles::without_doubles(runs);
    if settings.tidy {
        overshoots::trim(&mut runs);
    }
    let mut runs = linking::link(runs, sight);
    if settings.smooth {
        runs.par_iter_mut().for_each(smoothing::smooth);
    }
    let density = crowding::density(&runs, settings);
    let runs = crowding::thin_out(runs, &density, settings);
    Drawing {
        strokes: pen::ink(runs, sight, hand),
        fills: if settings.fills { fills::find(sight) } else { Vec::new() },
        density,
    }
}

#[cfg(test)]
mod tests;
