//! How much line there is round each spot: lengths spread bilinearly over square cells, and read back the same way.

use super::Vec2;
use super::polyline::bounds;
use super::run::{Role, Run};
use crate::geometry::ease;

/// Length of line per area: where crowding begins, and where it is at its worst.
const DENSITIES: [f32; 2] = [0.2, 0.55];
const TONAL_DENSITIES: [f32; 2] = [0.13, 0.3];

pub struct Density {
    cells_per_point: f32,
    /// The first cell, counted from the picture's centre.
    first: Vec2,
    size: [usize; 2],
    lengths: Vec<f32>,
}

impl Density {
    /// All lengths are counted in `unit` points.
    pub(super) fn of<'a>(runs: impl Iterator<Item = &'a Run> + Clone, cell_side: f32, unit: f32) -> Self {
        let cells_per_point = (cell_side * unit).recip();
        let spots = runs.clone().flat_map(|run| &run.vertices).map(|vertex| vertex.spot * cells_per_point);
        let [low, high] = spots.fold([Vec2::zeros(); 2], |[low, high], spot| bounds(low, high, spot));
        let first = low.map(f32::floor).add_scalar(-1.0);
        let size = [0, 1].map(|axis| (high[axis] - first[axis]) as usize + 3);
        let mut density = Self { cells_per_point, first, size, lengths: vec![0.0; size[0] * size[1]] };
        for pair in runs.flat_map(|run| run.vertices.windows(2)) {
            let length = (pair[1].spot - pair[0].spot).norm() / (unit * cell_side * cell_side);
            for (cell, share) in density.cells_round(pair[0].spot).into_iter().flatten() {
                density.lengths[cell] += share * length;
            }
        }
        density
    }

    /// With their bilinear weights. `None` beyond all the lines.
    #[inline]
    fn cells_round(&self, spot: Vec2) -> Option<[(usize, f32); 4]> {
        let place = spot * self.cells_per_point - self.first;
        let ([column, row], width) = ([place.x as u32 as usize, place.y as u32 as usize], self.size[0]);
        let (right, up, first) = (place.x - column as f32, place.y - row as f32, row * width + column);
        (right >= 0.0 && up >= 0.0 && column + 1 < width && row + 1 < self.size[1]).then_some([
            (first, (1.0 - right) * (1.0 - up)),
            (first + 1, right * (1.0 - up)),
            (first + width, (1.0 - right) * up),
            (first + width + 1, right * up),
        ])
    }

    pub(super) fn mean_crowding(&self, runs: &[Run]) -> f32 {
        /// A mean needs only some of the vertices.
        const STRIDE: usize = 4;
        let vertices = runs.iter().filter(|run| run.role != Role::Hidden).flat_map(|run| &run.vertices).step_by(STRIDE);
        let (sum, count) = vertices.fold((0.0, 0.0), |(sum, count), it| (sum + self.crowding_at(it.spot), count + 1.0));
        sum / f32::max(count, 1.0)
    }

    /// From 0 in the open to 1.
    pub fn crowding_at(&self, spot: Vec2) -> f32 {
        ease(DENSITIES[0], DENSITIES[1], self.at(spot))
    }

    /// From 0 to 1: how far the lines are a tone by themselves, and need no shading.
    pub fn tone_at(&self, spot: Vec2) -> f32 {
        ease(TONAL_DENSITIES[0], TONAL_DENSITIES[1], self.at(spot))
    }

    /// Length of line per area.
    #[inline]
    pub(super) fn at(&self, spot: Vec2) -> f32 {
        self.cells_round(spot).map_or(0.0, |cells| cells.iter().map(|&(cell, share)| share * self.lengths[cell]).sum())
    }
}
