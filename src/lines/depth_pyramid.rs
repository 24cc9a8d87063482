//! The greatest depth in ever larger squares of the reference picture: a hierarchical z-buffer (Greene and others 1993).
//!
//! Four lookups tell that something is wholly hidden, which most of a machine or a town is.

use crate::geometry::greater;

/// The finest squares are 2 to this power samples wide.
const FINEST: u32 = 2;

pub struct DepthPyramid {
    /// From the finest to a single square.
    levels: Vec<Level>,
}

struct Level {
    width: usize,
    depths: Vec<f32>,
}

impl Level {
    fn shrunk<const BY: usize>(depths: &[f32], width: usize) -> Self {
        let (mut shrunk, mut furthest) = (Vec::with_capacity(depths.len() / (BY * BY) + width), vec![0.0; width]);
        for rows in depths.chunks(BY * width) {
            furthest.copy_from_slice(&rows[..width]);
            for row in rows.chunks(width).skip(1) {
                furthest.iter_mut().zip(row).for_each(|(furthest, &depth)| *furthest = greater(*furthest, depth));
            }
            shrunk.extend(furthest.chunks(BY).map(|square| square.iter().copied().fold(f32::MIN, greater)));
        }
        Self { width: width.div_ceil(BY), depths: shrunk }
    }
}

impl DepthPyramid {
    /// `depths` are in rows of that width.
    pub fn new(depths: &[f32], width: usize) -> Self {
        let coarser = |level: &Level| (level.depths.len() > 1).then(|| Level::shrunk::<2>(&level.depths, level.width));
        Self { levels: std::iter::successors(Some(Level::shrunk::<{ 1 << FINEST }>(depths, width)), coarser).collect() }
    }

    /// No sample from a low to a high column and row, both included, is further than this.
    #[inline]
    pub fn furthest(&self, low: [u32; 2], high: [u32; 2]) -> f32 {
        let span = (high[0] - low[0]).max(high[1] - low[1]);
        let number = ((u32::BITS - (span >> FINEST).leading_zeros()) as usize).min(self.levels.len() - 1);
        let (level, shift) = (&self.levels[number], FINEST + number as u32);
        let at = |x: u32, y: u32| level.depths[(y >> shift) as usize * level.width + (x >> shift) as usize];
        greater(greater(at(low[0], low[1]), at(high[0], low[1])), greater(at(low[0], high[1]), at(high[0], high[1])))
    }
}

#[test]
fn no_sample_is_further_than_it_says() {
    let (mut random, [width, height]) = (fastrand::Rng::with_seed(1), [67, 41]);
    let depths: Vec<f32> = (0..width * height).map(|_| random.f32().powi(9)).collect();
    let pyramid = DepthPyramid::new(&depths, width as usize);
    for _ in 0..2000 {
        let low = [random.u32(..width), random.u32(..height)];
        let high = [random.u32(low[0]..width), random.u32(low[1]..height)];
        let within = (low[1]..=high[1]).flat_map(|y| (low[0]..=high[0]).map(move |x| (y * width + x) as usize));
        assert!(within.map(|index| depths[index]).fold(0.0, f32::max) <= pyramid.furthest(low, high));
    }
    assert!(pyramid.furthest([0, 0], [3, 3]) < pyramid.furthest([0, 0], [66, 40]));
}
