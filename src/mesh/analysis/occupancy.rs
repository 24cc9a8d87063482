//! Balls that hold the surface, one for each cell of a coarse grid that it passes through. They tell quickly where in a
//! picture it can be.

use crate::geometry::{Point, Vector};
use crate::mesh::Mesh;

const CELLS: usize = 56;
const CELL_SIZE: f32 = 2.0 / CELLS as f32;
/// A larger triangle is cut into pieces with sides of about this length.
const LONGEST_SIDE: f32 = 0.85 * CELL_SIZE;
/// A mesh of very many long triangles is not worth the time.
const MOST_SAMPLES: usize = 1 << 22;

#[derive(Debug)]
pub struct Ball {
    pub centre: Point,
    pub radius: f32,
}

/// The samples of the surface that fall in one cell.
struct Cluster {
    low: Vector,
    high: Vector,
    /// The square of the furthest that a sample is from the next.
    squared_gap: f32,
}

/// `None` if it would take too long.
pub fn balls(mesh: &Mesh) -> Option<Vec<Ball>> {
    const NONE: u32 = u32::MAX;
    let (mut numbers, mut clusters) = (vec![NONE; CELLS.pow(3)], Vec::new());
    let mut mark = |Point { coords: at }: Point, squared_gap: f32| {
        let cell = at.map(|value| (((value + 1.0) / CELL_SIZE) as u32 as usize).min(CELLS - 1));
        let number = &mut numbers[(cell.z * CELLS + cell.y) * CELLS + cell.x];
        if *number == NONE {
            *number = clusters.len() as u32;
            clusters.push(Cluster { low: at, high: at, squared_gap });
        }
        let known = &mut clusters[*number as usize];
        (known.low, known.high) = (known.low.inf(&at), known.high.sup(&at));
        known.squared_gap = known.squared_gap.max(squared_gap);
    };
    let (mut squared_gaps, mut samples) = (vec![0.0f32; mesh.positions.len()], 0);
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|index| mesh.positions[index as usize]);
        let squared_side = (b - a).norm_squared().max((c - b).norm_squared()).max((a - c).norm_squared());
        let steps = (squared_side.sqrt() / LONGEST_SIDE) as usize + 1;
        if steps == 1 {
            triangle.iter().for_each(|&index| {
                squared_gaps[index as usize] = squared_gaps[index as usize].max(squared_side);
            });
            continue;
        }
        samples += steps * steps / 2;
        if samples > MOST_SAMPLES {
            return None;
        }
        let lattice =
            (0..=steps).flat_map(|i| (0..=steps - i).map(move |j| [i, j].map(|step| step as f32 / steps as f32)));
        lattice.for_each(|[u, v]| mark(a + (b - a) * u + (c - a) * v, squared_side / (steps * steps) as f32));
    }
    mesh.positions.iter().zip(squared_gaps).for_each(|(&position, squared_gap)| mark(position, squared_gap));
    // No point of a triangle is further from a corner than its longest side over the root of 3.
    let ball = |Cluster { low, high, squared_gap }| Ball {
        centre: ((low + high) / 2.0).into(),
        radius: (high - low).norm() / 2.0 + (squared_gap / 3.0).sqrt(),
    };
    Some(clusters.into_iter().map(ball).collect())
}
