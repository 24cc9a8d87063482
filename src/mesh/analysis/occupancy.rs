//! The cells of a coarse grid that the surface passes through, which tell quickly where in a picture it can be.

use crate::geometry::Point;
use crate::mesh::Mesh;

const CELLS: usize = 56;
const CELL_SIZE: f32 = 2.0 / CELLS as f32;
/// A mesh of very many long triangles is not worth the time.
const MOST_SAMPLES: usize = 1 << 22;

/// No point of the surface is further than this from one of the centres.
pub const REACH: f32 = 1.4 * CELL_SIZE;

/// `None` if it would take too long.
pub fn cell_centres(mesh: &Mesh) -> Option<Vec<Point>> {
    let mut is_occupied = vec![false; CELLS.pow(3)];
    let mut mark = |point: Point| {
        let cell = point.coords.map(|value| (((value + 1.0) / CELL_SIZE) as usize).min(CELLS - 1));
        is_occupied[(cell.z * CELLS + cell.y) * CELLS + cell.x] = true;
    };
    mesh.positions.iter().copied().for_each(&mut mark);
    let mut samples = 0;
    for [a, b, c] in mesh.triangles.iter().map(|triangle| triangle.map(|index| mesh.positions[index as usize])) {
        let steps = ([b - a, c - b, a - c].iter().map(|side| side.norm()).fold(0.0, f32::max) / (0.85 * CELL_SIZE))
            as usize
            + 1;
        if steps > 1 {
            samples += steps * steps / 2;
            if samples > MOST_SAMPLES {
                return None;
            }
            let lattice =
                (0..=steps).flat_map(|i| (0..=steps - i).map(move |j| [i, j].map(|step| step as f32 / steps as f32)));
            lattice.for_each(|[u, v]| mark(a + (b - a) * u + (c - a) * v));
        }
    }
    let centre = |index: usize| {
        Point::from([1, CELLS, CELLS * CELLS].map(|stride| ((index / stride % CELLS) as f32 + 0.5) * CELL_SIZE - 1.0))
    };
    Some((0..is_occupied.len()).filter(|&index| is_occupied[index]).map(centre).collect())
}
