//! Cellular texture (Worley 1996).

use image::{Rgba, RgbaImage};

/// The distance to the nearest of one random point a cell, as grey.
pub fn skin(side: u32, cells: i32, seed: u64) -> RgbaImage {
    let mut random = fastrand::Rng::with_seed(seed);
    let points: Vec<[f32; 2]> = (0..cells * cells).map(|_| [random.f32(), random.f32()]).collect();
    RgbaImage::from_fn(side, side, |x, y| {
        let [x, y] = [x, y].map(|pixel| (pixel as f32 + 0.5) / side as f32 * cells as f32);
        let distance = |n: i32| {
            let (column, row) = (x as i32 + n % 5 - 2, y as i32 + n / 5 - 2);
            let [dx, dy] = points[(row.rem_euclid(cells) * cells + column.rem_euclid(cells)) as usize];
            (column as f32 + dx - x).hypot(row as f32 + dy - y)
        };
        let grey = (255.0 * (0..25).map(distance).fold(1.0, f32::min)) as u8;
        Rgba([grey, grey, grey, 255])
    })
}
