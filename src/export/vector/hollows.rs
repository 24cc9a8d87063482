//! Ambient occlusion as `glsl/passes/occlusion.frag` finds it, from rays through a lattice.

use rayon::prelude::*;

use crate::geometry::{Point, Vector, ease};
use crate::lines::{Sight, Spot};

/// In points.
const STEP: f32 = 3.0;

/// From 0 in the open to about 1.
pub struct Hollows {
    low: Spot,
    counts: [usize; 2],
    /// `None` off the model.
    values: Vec<Option<f32>>,
}

impl Hollows {
    pub fn new(sight: &Sight) -> Self {
        const TAPS: usize = 48;
        const NEAREST: f32 = 3.5;
        const RADIUS: f32 = 85.0;
        const FURTHEST: f32 = 1.7;
        const LEAST_SINE: f32 = 0.12;
        const GAIN: f32 = 3.7;
        const GOLDEN_ANGLE: f32 = 2.399_963;

        let [low, high] = sight.covered();
        let counts = [0, 1].map(|axis| ((high[axis] - low[axis]) / STEP) as usize + 2);
        let spot_of = |index: usize| low + Spot::new((index % counts[0]) as f32, (index / counts[0]) as f32) * STEP;
        let surface_at = |index: usize| {
            let hit = sight.solid_hit(spot_of(index))?;
            let [a, b, c] = sight.mesh.corners(hit.point.triangle).map(|corner| sight.view.place(corner));
            let normal = (b - a).cross(&(c - a)).try_normalize(0.0)? * if hit.is_outside { 1.0 } else { -1.0 };
            Some((sight.point_at(spot_of(index), hit.depth), normal))
        };
        let surfaces: Vec<Option<(Point, Vector)>> =
            (0..counts[0] * counts[1]).into_par_iter().map(surface_at).collect();
        let mut hollows = Self { low, counts, values: Vec::new() };
        let hollow_at = |index: usize| {
            let (middle, normal) = surfaces[index]?;
            let radius = RADIUS * sight.point_size(-middle.z);
            let cover = |tap: usize| {
                let (share, (sin, cos)) = ((tap as f32 + 0.5) / TAPS as f32, (tap as f32 * GOLDEN_ANGLE).sin_cos());
                let spot = spot_of(index) + Spot::new(cos, sin) * (NEAREST + RADIUS * share * share);
                let offset = surfaces[hollows.index(((spot - low) / STEP).map(f32::round))?]?.0 - middle;
                Some(
                    (offset.dot(&normal) / (offset.norm() + 1e-9) - LEAST_SINE).max(0.0)
                        * ease(FURTHEST * radius, radius, offset.norm()),
                )
            };
            Some(GAIN * (0..TAPS).filter_map(cover).sum::<f32>() / TAPS as f32)
        };
        hollows.values = (0..surfaces.len()).into_par_iter().map(hollow_at).collect();
        hollows
    }

    fn index(&self, node: Spot) -> Option<usize> {
        let is_within = (0..2).all(|axis| (0.0..self.counts[axis] as f32).contains(&node[axis]));
        is_within.then(|| node.y as usize * self.counts[0] + node.x as usize)
    }

    /// A mean of the nodes round about that are on the model.
    pub fn at(&self, spot: Spot) -> f32 {
        let place = (spot - self.low) / STEP;
        let weighted = (0..16).filter_map(|n| {
            let node = place.map(f32::floor) + Spot::new((n % 4 - 1) as f32, (n / 4 - 1) as f32);
            Some(
                Spot::new(self.values[self.index(node)?]?, 1.0)
                    * (node - place).map(|offset| 2.0 - offset.abs()).product(),
            )
        });
        let sum: Spot = weighted.sum();
        sum.x / sum.y.max(1e-6)
    }
}
