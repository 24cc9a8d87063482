//! How much line there is round each spot.

use rustc_hash::FxHashMap;

use super::Spot;
use super::run::{Role, Run};
use crate::geometry::ease;

/// Length of line per area: where crowding begins, and where it is at its worst.
const DENSITIES: [f32; 2] = [0.2, 0.55];
const TONAL_DENSITIES: [f32; 2] = [0.13, 0.3];

pub struct Density {
    cell_side: f32,
    lengths: FxHashMap<[i32; 2], f32>,
    /// The low and high corners of where it is not 0.
    extent: [Spot; 2],
}

impl Density {
    pub(super) fn of<'a>(runs: impl Iterator<Item = &'a Run>, unit: f32) -> Self {
        const CELL_SIDE: f32 = 6.0;
        let extent = [f32::INFINITY, f32::NEG_INFINITY].map(Spot::repeat);
        let mut density = Self { cell_side: CELL_SIDE * unit, lengths: FxHashMap::default(), extent };
        let reach = Spot::repeat(2.0 * density.cell_side);
        for pair in runs.flat_map(|run| run.marks.windows(2)) {
            let length = (pair[1].spot - pair[0].spot).norm() / unit / (CELL_SIDE * CELL_SIDE);
            let [low, high] = density.extent;
            density.extent = [low.inf(&(pair[0].spot - reach)), high.sup(&(pair[0].spot + reach))];
            for (cell, share) in density.cells_round(pair[0].spot) {
                *density.lengths.entry(cell).or_default() += share * length;
            }
        }
        density
    }

    /// With their bilinear weights.
    fn cells_round(&self, spot: Spot) -> [([i32; 2], f32); 4] {
        let place = spot / self.cell_side;
        let low = place.map(f32::floor);
        [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[x, y]| {
            let nearness = (place - low - Spot::new(x as f32, y as f32)).map(|offset| 1.0 - offset.abs());
            ([low.x as i32 + x, low.y as i32 + y], nearness.product())
        })
    }

    pub(super) fn mean_crowding(&self, runs: &[Run]) -> f32 {
        let marks = || runs.iter().filter(|run| run.role != Role::Hidden).flat_map(|run| &run.marks);
        marks().map(|mark| self.crowding_at(mark.spot)).sum::<f32>() / marks().count().max(1) as f32
    }

    /// From 0 in the open to 1.
    pub fn crowding_at(&self, spot: Spot) -> f32 {
        ease(DENSITIES[0], DENSITIES[1], self.at(spot))
    }

    /// From 0 to 1: how far the lines are a tone by themselves, and need no shading.
    pub fn tone_at(&self, spot: Spot) -> f32 {
        ease(TONAL_DENSITIES[0], TONAL_DENSITIES[1], self.at(spot))
    }

    fn at(&self, spot: Spot) -> f32 {
        if !(self.extent[0] <= spot && spot <= self.extent[1]) {
            return 0.0;
        }
        self.cells_round(spot).iter().map(|(cell, share)| share * self.lengths.get(cell).unwrap_or(&0.0)).sum()
    }
}
