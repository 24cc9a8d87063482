//! Gradient noise that tiles over the unit square.

use image::{Rgba, RgbaImage};

use super::field::Field;

/// SplitMix64's finaliser over a lattice point and a seed.
pub fn hash(x: i32, y: i32, seed: u64) -> u64 {
    let mut bits = (u64::from(x as u32) << 32 | u64::from(y as u32)) ^ seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

/// Two numbers in [0, 1) for a lattice point.
pub fn hash_pair(x: i32, y: i32, seed: u64) -> [f32; 2] {
    let bits = hash(x, y, seed);
    let share = |part: u64| (part as i32 & 0xff_ffff) as f32 / (1 << 24) as f32;
    [share(bits >> 40), share(bits >> 8)]
}

/// Perlin 1985, with the quintic fade of 2002. `cells` is the lattice's size across and down.
pub fn perlin(u: f32, v: f32, cells: [i32; 2], seed: u64) -> f32 {
    let (x, y) = (u * cells[0] as f32, v * cells[1] as f32);
    let (column, row) = (x.floor() as i32, y.floor() as i32);
    let (x, y) = (x - column as f32, y - row as f32);
    let wrapped = |at: i32, count: i32| match at.rem_euclid(count) {
        at if at + 1 == count => [at, 0],
        at => [at, at + 1],
    };
    let (columns, rows) = (wrapped(column, cells[0]), wrapped(row, cells[1]));
    let slope = |right: usize, down: usize| {
        let [gx, gy] = hash_pair(columns[right], rows[down], seed);
        (2.0 * gx - 1.0) * (x - right as f32) + (2.0 * gy - 1.0) * (y - down as f32)
    };
    let mix = |a: f32, b: f32, t: f32| a + (b - a) * t * t * t * (t * (6.0 * t - 15.0) + 10.0);
    mix(mix(slope(0, 0), slope(1, 0), x), mix(slope(0, 1), slope(1, 1), x), y)
}

/// Octaves of `noise`, each at twice the frequency and half the amplitude of the one before.
pub fn fractal(noise: fn(f32, f32, [i32; 2], u64) -> f32, u: f32, v: f32, cells: i32, octaves: u32, seed: u64) -> f32 {
    let octave = |n: u32| {
        // Shifted, so that the lattices do not all vanish at the same points.
        let shift = 0.37 * n as f32;
        noise(u + shift, v + shift, [cells << n; 2], seed.wrapping_add(u64::from(n) << 32)) / (1 << n) as f32
    };
    (0..octaves).map(octave).sum()
}

/// Four unrelated clouds about 0.5, one in each channel.
pub fn clouds(seed: u64) -> RgbaImage {
    const SIDE: usize = 256;
    let channels = [0, 1, 2, 3]
        .map(|k| Field::from_fn(SIDE, SIDE, |u, v| fractal(perlin, u, v, 4, 5, 4 * seed + k)).levelled(0.5, 0.16));
    RgbaImage::from_fn(SIDE as u32, SIDE as u32, |x, y| {
        Rgba(channels.each_ref().map(|field| (field.at(x as isize, y as isize) * 255.0) as u8))
    })
}

/// Perlin 2001: three corners of a triangle in place of four of a square. The lattice is sheared by half a cell a
/// row and not skewed, so that it tiles (Gustavson and McEwan 2022).
pub fn simplex(u: f32, v: f32, cells: [i32; 2], seed: u64) -> f32 {
    // An even number of rows brings the shear back into step.
    let (columns, rows) = (cells[0], cells[1] + cells[1] % 2);
    let (x, y) = (u * columns as f32, v * rows as f32);
    let (i, j) = ((x + y / 2.0).floor() as i32, y.floor() as i32);
    let middle = if x + y / 2.0 - i as f32 > y - j as f32 { [i + 1, j] } else { [i, j + 1] };
    let corner = |[i, j]: [i32; 2]| {
        let (dx, dy) = (x - (i as f32 - j as f32 / 2.0), y - j as f32);
        let (sin, cos) = (hash_pair((2 * i - j).rem_euclid(2 * columns), j.rem_euclid(rows), seed)[0]
            * std::f32::consts::TAU)
            .sin_cos();
        (0.8 - dx * dx - dy * dy).max(0.0).powi(4) * (cos * dx + sin * dy)
    };
    5.0 * [[i, j], middle, [i + 1, j + 1]].map(corner).iter().sum::<f32>()
}
