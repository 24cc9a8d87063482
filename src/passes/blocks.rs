//! A rough area of the target, for a full-screen pass that need not run everywhere.

use nalgebra::Vector2;

use super::frame::Frame;
use crate::gpu::{Rect, Size};
use crate::lines::Vec2;

/// Across the target, and at most as many down. A row of blocks then fits the bits of one word.
const MOST_BLOCKS: u32 = u128::BITS;

#[derive(Clone)]
pub struct Blocks {
    /// In samples, as is the next.
    side: u32,
    /// Of the picture, on the target.
    middle: Vector2<f32>,
    samples_per_point: f32,
    rows: Vec<u128>,
}

impl Blocks {
    pub fn none(frame: &Frame) -> Self {
        let side = frame.tile.size.longer_side().div_ceil(MOST_BLOCKS).next_multiple_of(4);
        Self {
            side,
            middle: Vector2::from(frame.picture.to_f32()) / 2.0 - frame.tile_origin(),
            samples_per_point: frame.samples_per_point(),
            rows: vec![0; frame.tile.size.height.div_ceil(side) as usize],
        }
    }

    pub fn all(frame: &Frame) -> Self {
        let mut blocks = Self::none(frame);
        blocks.rows.fill(u128::MAX);
        blocks
    }

    /// Adds what lies between a low and a high corner of the picture, and `margin` points round it.
    pub fn cover(&mut self, [low, high]: [Vec2; 2], margin: f32) {
        /// For a filter's least reach.
        const EXTRA_SAMPLES: f32 = 2.0;
        let margin = margin * self.samples_per_point + EXTRA_SAMPLES;
        let in_blocks = |corner: Vec2, outwards: f32| {
            (corner * self.samples_per_point + self.middle).add_scalar(outwards) / self.side as f32
        };
        let (low, high) = (in_blocks(low, -margin), in_blocks(high, margin).add_scalar(1.0));
        let bits = u128::MAX.unbounded_shl(low.x as u32) & !u128::MAX.unbounded_shl(high.x as u32);
        self.rows.iter_mut().take(high.y as usize).skip(low.y as usize).for_each(|row| *row |= bits);
    }

    /// Adds those of the same target, and gives the ones that are new.
    pub fn add(&mut self, other: &Self) -> Self {
        let mut new = other.clone();
        for (own, new) in self.rows.iter_mut().zip(&mut new.rows) {
            *new &= !*own;
            *own |= *new;
        }
        new
    }

    /// They do not overlap, and may reach beyond the target.
    pub fn rects(&self) -> Vec<Rect> {
        let (mut rects, mut bottom) = (Vec::new(), 0);
        for alike in self.rows.chunk_by(|a, b| a == b) {
            let (mut bits, height) = (alike[0], alike.len() as u32 * self.side);
            while bits != 0 {
                let first = bits.trailing_zeros();
                let count = (bits >> first).trailing_ones();
                bits &= u128::MAX.unbounded_shl(first + count);
                rects.push(Rect {
                    x: (first * self.side) as i32,
                    y: bottom,
                    size: Size::new(count * self.side, height),
                });
            }
            bottom += height as i32;
        }
        rects
    }
}
