//! Tonal art maps (Praun and others 2001).
//!
//! Every stroke of a lighter tone is in all darker ones, and every stroke of a smaller level is in all larger ones,
//! at the same width in texels. So blending tones or levels only ever adds strokes.

use image::{Rgba, RgbaImage, imageops};

use super::field::Field;
use super::stroke_sets::{Mark, StrokeSet};
use crate::params::Colour;

/// Of the largest level, at a scale of 1.
pub const SIDE: u32 = 256;
/// Down to 32 by 32. Smaller ones are averaged.
pub const AUTHORED_LEVELS: usize = 4;
pub const TONES: usize = 5;

/// Grey images, darkest tone first, each with its levels from the largest. The last tone is bare paper.
pub struct TonalMap {
    pub tones: [Vec<RgbaImage>; TONES],
}

impl TonalMap {
    /// `scale` times the texels a side, for the same strokes.
    pub fn generate(set: StrokeSet, scale: u32, seed: u64) -> Self {
        let marks = set.marks(seed);
        let draw = |tone: usize, level: usize| {
            let side = ((SIDE * scale) >> level) as usize;
            let mut ink = Field::filled(side, side, 0.0);
            marks
                .iter()
                .filter(|mark| mark.is_in(tone, level))
                .for_each(|mark| draw_mark(mark, scale as f32, &mut ink));
            ink.to_image_between(Colour::WHITE, Colour::BLACK)
        };
        Self { tones: std::array::from_fn(|tone| (0..AUTHORED_LEVELS).map(|level| draw(tone, level)).collect()) }
    }

    /// One image: the tones side by side, each above its smaller levels, which stand in a row.
    pub fn to_atlas(&self) -> RgbaImage {
        let side = self.tones[0][0].width();
        let mut atlas = RgbaImage::from_pixel(TONES as u32 * side, side * 3 / 2, Rgba([255; 4]));
        for (tone, levels) in self.tones.iter().enumerate() {
            for (level, image) in levels.iter().enumerate() {
                let [x, y] = place_in_atlas(side, tone, level);
                imageops::replace(&mut atlas, image, x.into(), y.into());
            }
        }
        atlas
    }

    /// Reads [`Self::to_atlas`]'s layout, or just its top row. `None` for any other shape.
    pub fn from_atlas(atlas: &RgbaImage) -> Option<Self> {
        let side = atlas.width() / TONES as u32;
        let levels = match atlas.height() {
            _ if side == 0 || atlas.width() != side * TONES as u32 => return None,
            height if height == side => 1,
            height if height == side * 3 / 2 && side.is_multiple_of(8) => AUTHORED_LEVELS,
            _ => return None,
        };
        let cut = |tone, level| {
            let [x, y] = place_in_atlas(side, tone, level);
            imageops::crop_imm(atlas, x, y, side >> level, side >> level).to_image()
        };
        Some(Self { tones: std::array::from_fn(|tone| (0..levels).map(|level| cut(tone, level)).collect()) })
    }

    /// A whole mip chain that holds the ink of the four darker tones in its four channels.
    pub fn packed(&self) -> Vec<RgbaImage> {
        let pack = |level: usize| {
            let side = self.tones[0][level].width();
            RgbaImage::from_fn(side, side, |x, y| {
                Rgba(std::array::from_fn(|tone| 255 - self.tones[tone][level].get_pixel(x, y)[1]))
            })
        };
        let mut chain: Vec<RgbaImage> = (0..self.tones[0].len()).map(pack).collect();
        while let Some(last) = chain.last().filter(|last| last.width() > 1) {
            chain.push(imageops::thumbnail(last, last.width() / 2, last.width() / 2));
        }
        chain
    }

    /// The mean ink of the lightest tone, which a user's map may have.
    pub fn lightest_ink(&self) -> f32 {
        let image = &self.tones[TONES - 1][0];
        image.pixels().map(|pixel| f64::from(255 - pixel[1])).sum::<f64>() as f32
            / 255.0
            / (image.width() * image.height()) as f32
    }
}

fn place_in_atlas(side: u32, tone: usize, level: usize) -> [u32; 2] {
    let left = tone as u32 * side;
    if level == 0 { [left, 0] } else { [left + side - (side >> (level - 1)), side] }
}

/// The ink falls off from the spine, so that a threshold on it can make the stroke any width.
fn draw_mark(mark: &Mark, texels_per_unit: f32, ink: &mut Field) {
    let side = ink.width as f32;
    let reach = mark.width * texels_per_unit;
    let half_length = 0.5 * (mark.share_length * side + mark.length * texels_per_unit);
    let [along_start, across_start] = mark.middle.map(|share| share * side);
    for column in (along_start - half_length - reach).floor() as isize..=(along_start + half_length + reach) as isize {
        let along = column as f32 + 0.5 - along_start;
        let t = (along / half_length.max(1e-3)).clamp(-1.0, 1.0);
        let spine = across_start + t * half_length * mark.slope + mark.bow * side * (1.0 - t * t);
        let pressure = if half_length > 0.0 { 1.0 - 0.7 * t.abs().powi(mark.bluntness) } else { 1.0 };
        for row in (spine - reach).floor() as isize..=(spine + reach) as isize {
            let distance = (row as f32 + 0.5 - spine).hypot(along - t * half_length);
            let value = if mark.is_upright { ink.at_mut(row, column) } else { ink.at_mut(column, row) };
            *value = value.max((pressure * 1.1 - 1.1 * distance / reach).min(1.0));
        }
    }
}
