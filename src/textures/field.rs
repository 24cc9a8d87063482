//! A grid of numbers that wraps at its borders.

use image::{Rgba, RgbaImage};
use rayon::prelude::*;

use crate::params::Colour;

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub width: usize,
    pub height: usize,
    pub values: Vec<f32>,
}

impl Field {
    pub fn filled(width: usize, height: usize, value: f32) -> Self {
        Self { width, height, values: vec![value; width * height] }
    }

    /// `value` gets each texel's centre, from 0 to 1 across and down.
    pub fn from_fn(width: usize, height: usize, value: impl Fn(f32, f32) -> f32 + Sync) -> Self {
        let at = |index: usize| {
            value(((index % width) as f32 + 0.5) / width as f32, ((index / width) as f32 + 0.5) / height as f32)
        };
        Self { width, height, values: (0..width * height).into_par_iter().with_min_len(4096).map(at).collect() }
    }

    fn index(&self, x: isize, y: isize) -> usize {
        // Dividing is slow, and seldom needed.
        let wrapped =
            |at: isize, side: usize| if (at as usize) < side { at } else { at.rem_euclid(side as isize) } as usize;
        wrapped(y, self.height) * self.width + wrapped(x, self.width)
    }

    pub fn at(&self, x: isize, y: isize) -> f32 {
        self.values[self.index(x, y)]
    }

    pub fn at_mut(&mut self, x: isize, y: isize) -> &mut f32 {
        let index = self.index(x, y);
        &mut self.values[index]
    }

    pub fn map(mut self, change: impl Fn(f32) -> f32) -> Self {
        self.values.iter_mut().for_each(|value| *value = change(*value));
        self
    }

    /// Shifted and scaled to this mean and standard deviation.
    pub fn levelled(self, mean: f32, deviation: f32) -> Self {
        let average = |of: &dyn Fn(f64) -> f64| {
            self.values.iter().map(|&value| of(value.into())).sum::<f64>() / self.values.len() as f64
        };
        let old_mean = average(&|value| value);
        let gain = deviation / average(&|value| (value - old_mean).powi(2)).sqrt().max(1e-9) as f32;
        self.map(|value| mean + (value - old_mean as f32) * gain)
    }

    /// Row by row.
    pub fn texels(&self) -> impl Iterator<Item = (isize, isize)> + use<> {
        let width = self.width as isize;
        (0..self.height as isize).flat_map(move |y| (0..width).map(move |x| (x, y)))
    }

    /// Bilinear.
    pub fn resized(&self, width: usize, height: usize) -> Self {
        let sources = |count: usize, own_count: usize| {
            (0..count).map(move |index| {
                let at = (index as f32 + 0.5) / count as f32 * own_count as f32 - 0.5;
                (at.floor() as isize, at - at.floor())
            })
        };
        let columns: Vec<_> = sources(width, self.width).collect();
        let widened = |row: usize| -> Vec<f32> {
            let at = |column| self.at(column, row as isize);
            columns.iter().map(|&(column, right)| at(column) * (1.0 - right) + at(column + 1) * right).collect()
        };
        let rows: Vec<_> = (0..self.height).map(widened).collect();
        let mut values = Vec::with_capacity(width * height);
        for (row, down) in sources(height, self.height) {
            let [upper, lower] = [row, row + 1].map(|row| &rows[row.rem_euclid(self.height as isize) as usize]);
            values.extend(upper.iter().zip(lower).map(|(upper, lower)| upper * (1.0 - down) + lower * down));
        }
        Self { width, height, values }
    }

    pub fn from_image(image: &RgbaImage) -> Self {
        let values = image.pixels().map(|pixel| f32::from(pixel[1]) / 255.0).collect();
        Self { width: image.width() as usize, height: image.height() as usize, values }
    }

    pub fn to_image_between(&self, low: Colour, high: Colour) -> RgbaImage {
        RgbaImage::from_fn(self.width as u32, self.height as u32, |x, y| {
            let value = self.values[y as usize * self.width + x as usize].clamp(0.0, 1.0);
            let [r, g, b] = Colour(std::array::from_fn(|k| low.0[k] + (high.0[k] - low.0[k]) * value)).bytes();
            Rgba([r, g, b, 255])
        })
    }
}
