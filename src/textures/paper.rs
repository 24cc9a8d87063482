//! Cold-pressed paper: rounded hills of a few sizes, with a fine tooth. Lighter is higher.

use super::field::Field;
use super::noise::perlin;

pub fn paper(width: usize, height: usize, seed: u64) -> Field {
    let field = Field::from_fn(width, height, |u, v| {
        let noise = |u, v, cells: [i32; 2], layer: u64| perlin(u, v, cells, 16 * seed + layer);
        // Warping hides the lattice.
        let (u, v) = (u + 0.006 * noise(u, v, [61; 2], 0), v + 0.006 * noise(u, v, [59; 2], 1));
        let hills = noise(u, v, [83, 101], 2) + noise(u, v, [149, 131], 3);
        let creases = noise(u, v, [67, 73], 4).abs();
        0.8 * hills
            + 0.7 * creases
            + 0.75 * noise(u, v, [263; 2], 5)
            + 0.6 * noise(u, v, [431; 2], 6)
            + 0.15 * noise(u, v, [17; 2], 7)
    });
    field.levelled(0.87, 0.04)
}
