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

/// Where a coordinate falls between two lines of a lattice.
#[derive(Clone, Copy)]
struct Between {
    lines: [i32; 2],
    share: f32,
}

impl Between {
    fn new(at: f32, cells: i32) -> Self {
        let at = at * cells as f32;
        let line = (at.floor() as i32).rem_euclid(cells);
        Self { lines: [line, if line + 1 == cells { 0 } else { line + 1 }], share: at - at.floor() }
    }
}

/// Perlin 1985, with the quintic fade of 2002. `cells` is the lattice's size across and down.
pub fn perlin(u: f32, v: f32, cells: [i32; 2], seed: u64) -> f32 {
    blend_slopes(Between::new(u, cells[0]), Between::new(v, cells[1]), |column, row| gradient(column, row, seed))
}

fn gradient(column: i32, row: i32, seed: u64) -> [f32; 2] {
    hash_pair(column, row, seed).map(|share| 2.0 * share - 1.0)
}

#[inline(always)]
fn blend_slopes(x: Between, y: Between, gradient: impl Fn(i32, i32) -> [f32; 2]) -> f32 {
    let slope = |right: usize, down: usize| {
        let [gx, gy] = gradient(x.lines[right], y.lines[down]);
        gx * (x.share - right as f32) + gy * (y.share - down as f32)
    };
    let mix = |a: f32, b: f32, t: f32| a + (b - a) * t * t * t * (t * (6.0 * t - 15.0) + 10.0);
    mix(mix(slope(0, 0), slope(1, 0), x.share), mix(slope(0, 1), slope(1, 1), x.share), y.share)
}

struct Octave {
    /// So that the lattices do not all vanish at the same points.
    shift: f32,
    cells: i32,
    seed: u64,
    amplitude: f32,
}

fn octaves_from(cells: i32, count: u32, seed: u64) -> impl Iterator<Item = Octave> {
    (0..count).map(move |n| Octave {
        shift: 0.37 * n as f32,
        cells: cells << n,
        seed: seed.wrapping_add(u64::from(n) << 32),
        amplitude: 1.0 / (1 << n) as f32,
    })
}

/// Octaves of `noise`, each at twice the frequency and half the amplitude of the one before.
pub fn fractal(noise: fn(f32, f32, [i32; 2], u64) -> f32, u: f32, v: f32, cells: i32, octaves: u32, seed: u64) -> f32 {
    let octave = |Octave { shift, cells, seed, amplitude }| noise(u + shift, v + shift, [cells; 2], seed) * amplitude;
    octaves_from(cells, octaves, seed).map(octave).sum()
}

/// [`fractal`] of [`perlin`] at every texel of a square. It works out each gradient and each coordinate only once.
fn fractal_field(side: usize, cells: i32, octaves: u32, seed: u64) -> Field {
    let mut field = Field::filled(side, side, 0.0);
    for Octave { shift, cells, seed, amplitude } in octaves_from(cells, octaves, seed) {
        let places: Vec<_> = (0..side).map(|at| Between::new((at as f32 + 0.5) / side as f32 + shift, cells)).collect();
        let gradients: Vec<_> = (0..cells * cells).map(|at| gradient(at % cells, at / cells, seed)).collect();
        for (values, &y) in field.values.chunks_mut(side).zip(&places) {
            for (value, &x) in values.iter_mut().zip(&places) {
                *value += blend_slopes(x, y, |column, row| gradients[(row * cells + column) as usize]) * amplitude;
            }
        }
    }
    field
}

/// Four unrelated clouds about 0.5, one in each channel.
pub fn clouds(seed: u64) -> RgbaImage {
    const SIDE: usize = 256;
    let channels = [0, 1, 2, 3].map(|k| fractal_field(SIDE, 4, 5, 4 * seed + k).levelled(0.5, 0.16));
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

#[test]
fn a_field_of_noise_is_that_of_each_texel() {
    assert_eq!(fractal_field(24, 4, 3, 7), Field::from_fn(24, 24, |u, v| fractal(perlin, u, v, 4, 3, 7)));
}
