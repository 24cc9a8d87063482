//! Cellular texture (Worley 1996): distances to the nearest of one random point in each cell of a grid.

use super::noise::hash_pair;
use crate::params::choice;

choice! {
    pub enum Metric: "metric" {
        Euclidean = "euclidean",
        CityBlock = "city-block",
    }
}

pub const MOST_NEIGHBOURS: usize = 6;

pub struct Worley {
    cells: i32,
    /// Within each cell.
    points: Vec<[f32; 2]>,
    metric: Metric,
}

pub struct Nearest {
    /// F1 upwards, in cells.
    pub distances: [f32; MOST_NEIGHBOURS],
    /// The cell of the nearest point.
    pub cell: [i32; 2],
}

impl Metric {
    pub fn length(self, x: f32, y: f32) -> f32 {
        match self {
            Self::Euclidean => (x * x + y * y).sqrt(),
            Self::CityBlock => x.abs() + y.abs(),
        }
    }
}

impl Worley {
    pub fn new(cells: i32, metric: Metric, seed: u64) -> Self {
        Self { cells, points: (0..cells * cells).map(|n| hash_pair(n % cells, n / cells, seed)).collect(), metric }
    }

    /// The point of any cell of the endless tiling, in cells.
    pub fn point(&self, column: i32, row: i32) -> [f32; 2] {
        let [x, y] = self.points[(row.rem_euclid(self.cells) * self.cells + column.rem_euclid(self.cells)) as usize];
        [column as f32 + x, row as f32 + y]
    }

    /// The first `count` distances are exact. Rings of cells are searched until none could hold a nearer point.
    pub fn nearest(&self, u: f32, v: f32, count: usize) -> Nearest {
        let (x, y) = (u * self.cells as f32, v * self.cells as f32);
        let (home_column, home_row) = (x.floor() as i32, y.floor() as i32);
        let to_wall =
            [x - x.floor(), y - y.floor()].map(|inside| inside.min(1.0 - inside)).into_iter().fold(1.0, f32::min);
        let mut found = Nearest { distances: [f32::INFINITY; MOST_NEIGHBOURS], cell: [0; 2] };
        let mut ring: i32 = 0;
        while (ring - 1) as f32 + to_wall < found.distances[count - 1] {
            for down in -ring..=ring {
                for across in (-ring..=ring).step_by(if down.abs() == ring { 1 } else { 2 * ring as usize }) {
                    let cell = [home_column + across, home_row + down];
                    let [px, py] = self.point(cell[0], cell[1]);
                    let mut distance = self.metric.length(px - x, py - y);
                    if distance < found.distances[0] {
                        found.cell = cell.map(|index| index.rem_euclid(self.cells));
                    }
                    for slot in &mut found.distances[..count] {
                        (*slot, distance) = (slot.min(distance), slot.max(distance));
                    }
                }
            }
            ring += 1;
        }
        found
    }
}
