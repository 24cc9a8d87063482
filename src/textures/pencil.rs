//! Pencil shading: bunches of roughly level strokes, laid down as a hand would.

use std::f32::consts::PI;

use fastrand::Rng;
use image::{GrayImage, RgbaImage, imageops};
use rayon::prelude::*;

use super::field::Field;

/// Lengths below are in texels of a texture this wide.
const NOMINAL_SIDE: f32 = 1024.0;

struct Stroke {
    middle: [f32; 2],
    length: f32,
    slope: f32,
    /// How far the middle bows out.
    bow: f32,
    width: f32,
    pressure: f32,
}

/// Strokes of every pressure with paper between them, so that a threshold on the grey picks some of them.
pub fn light(width: usize, height: usize, seed: u64) -> Field {
    shade(width, height, seed, 14).map(|graphite| 1.0 - 0.9 * graphite)
}

/// Gone over until no paper is left, yet nowhere black.
pub fn dense(width: usize, height: usize, seed: u64) -> Field {
    shade(width, height, seed + 1, 30).map(|graphite| 0.5 - 0.36 * graphite)
}

/// A hand goes back over the gaps between its bunches, and eases off where they overlap. A large face would be blotchy
/// otherwise.
pub fn even_out(strokes: &mut RgbaImage) {
    /// Along a side.
    const PATCHES: u32 = 24;
    /// To other strokes, as shares of the sides.
    const SECOND_PASSES: [[f32; 2]; 2] = [[0.37, 0.53], [0.63, 0.47]];
    const FILLING: f32 = 2.2;
    const EVENING: f32 = 0.6;
    const PRESSURES: [f32; 2] = [0.72, 1.15];
    const FULLNESS_STEPS: f32 = 1024.0;

    let (width, height) = strokes.dimensions();
    let mut graphite = GrayImage::new(width, height);
    graphite.iter_mut().zip(strokes.as_chunks::<4>().0).for_each(|(graphite, texel)| *graphite = 255 - texel[0]);
    let patches = imageops::thumbnail(&graphite, PATCHES, PATCHES);
    let mut means = Field::filled(PATCHES as usize, PATCHES as usize, 0.0);
    patches
        .enumerate_pixels()
        .for_each(|(x, y, mean)| *means.at_mut(x as isize, y as isize) = f32::from(mean[0]) + 0.25);
    let means = means.resized(width as usize, height as usize);
    let pressure_at = |step: usize| (step as f32 / FULLNESS_STEPS).powf(-EVENING).clamp(PRESSURES[0], PRESSURES[1]);
    // Beyond a fullness of 2 the pressure is at its least.
    let pressures: Vec<f32> = (0..=2 * FULLNESS_STEPS as usize).map(pressure_at).collect();
    let shifts = SECOND_PASSES.map(|[right, down]| [(right * width as f32) as u32, (down * height as f32) as u32]);
    let usual = patches.iter().map(|&mean| f32::from(mean) + 0.25).sum::<f32>() / patches.len() as f32;
    let row_at = |y: usize| &graphite.as_raw()[y % height as usize * width as usize..][..width as usize];
    let rows = strokes.par_chunks_mut(4 * width as usize).zip(means.values.par_chunks(width as usize));
    rows.enumerate().for_each(|(y, (row, means))| {
        let [one, another] = shifts.map(|[right, down]| {
            let (start, end) = row_at(y + down as usize).split_at(right as usize);
            [end, start].concat()
        });
        let seconds = one.iter().zip(&another).map(|(one, another)| f32::from(*one.max(another)));
        for ((texel, mean), second) in row.as_chunks_mut::<4>().0.iter_mut().zip(means).zip(seconds) {
            let fullness = mean / usual;
            let pressure = pressures.get((fullness * FULLNESS_STEPS + 0.5) as u32 as usize).unwrap_or(&PRESSURES[0]);
            let first = f32::from(255 - texel[0]) * pressure;
            texel[0] = 255 - first.max(second * (FILLING * (1.0 - fullness)).clamp(0.0, PRESSURES[0])) as u8;
        }
    });
}

/// `rows` of overlapping bunches. A jittered grid keeps the tone even.
fn shade(width: usize, height: usize, seed: u64, rows: usize) -> Field {
    let mut field = Field::filled(width, height, 0.0);
    let mut rng = Rng::with_seed(seed);
    let mut between = |low: f32, high: f32| low + (high - low) * rng.f32();
    let columns = rows * 4 / 7;
    for cell in 0..rows * columns {
        let x = ((cell % columns) as f32 + between(0.0, 0.8)) / columns as f32 * NOMINAL_SIDE;
        let y = ((cell / columns) as f32 + between(0.0, 0.5)) / rows as f32 * NOMINAL_SIDE;
        let (slope, length, drift, bow) =
            (between(-0.07, 0.07), between(130.0, 260.0), between(-0.8, 0.8), between(1.0, 6.0));
        let mut down = 0.0;
        for number in 0..11 {
            down += between(5.0, 11.0);
            // The pencil comes back lighter, and at a slant to the way it went.
            let is_return = number % 2 == 1;
            let stroke = Stroke {
                middle: [x + drift * down + between(-16.0, 16.0), y + down],
                length: length * between(0.7, 1.1),
                slope: slope + between(-0.015, 0.015) + if is_return { 0.035 } else { 0.0 },
                bow: bow * between(0.6, 1.3),
                width: between(1.0, 1.8),
                pressure: if is_return { between(0.25, 0.7) } else { between(0.5, 1.0) },
            };
            stroke.draw(&mut field);
        }
    }
    field
}

impl Stroke {
    fn draw(&self, field: &mut Field) {
        let [scale_x, scale_y] = [field.width, field.height].map(|side| side as f32 / NOMINAL_SIDE);
        let [first, last] = [-0.5, 0.5].map(|end| ((self.middle[0] + end * self.length) * scale_x) as isize);
        for column in first..last {
            let t = (column - first) as f32 / (last - first) as f32;
            // Quick to land and slow to lift.
            let swell = (PI * t.powf(0.75)).sin().max(0.0).sqrt();
            let spine =
                (self.middle[1] + self.slope * (t - 0.5) * self.length - self.bow * 4.0 * t * (1.0 - t)) * scale_y;
            let half_width = (self.width * (0.6 + 0.4 * swell) * scale_y).max(0.5);
            for row in (spine - 3.0 * half_width) as isize - 1..=(spine + 3.0 * half_width) as isize + 1 {
                let graphite = self.pressure * swell * (-0.5 * ((row as f32 - spine) / half_width).powi(2)).exp();
                let value = field.at_mut(column, row);
                *value = value.max(graphite) + 0.2 * value.min(graphite) * (1.0 - value.max(graphite));
            }
        }
    }
}
