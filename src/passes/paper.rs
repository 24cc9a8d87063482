//! The paper under pencil and watercolour.

use image::RgbaImage;

use super::{Artwork, Canvas, Drawn, Frame};
use crate::gpu::{Pass, Recipe, Sampling, State, Target};
use crate::params::{ImageFile, settings};

settings! {
    pub struct PaperSettings: "paper." {
        /// A scan of your own paper, which should tile.
        image: ImageFile = ImageFile(None);
        /// How strongly the paper shows where it is bare.
        strength: f32 = 0.25, range 0..=1.5;
        /// The size of its grain.
        scale: f32 = 1.0, range 0.25..=4;
    }
}

const PAPER: Artwork = Artwork {
    name: "paper.png",
    built_in: include_bytes!("../../textures/paper.png"),
    sampling: Sampling::Tiled,
    prepare: level,
};

/// Makes any scan usable: its colour is scaled to a mean of 0.8, and alpha becomes a height about 0.5.
fn level(image: &mut RgbaImage) {
    let count = f64::from(image.width()) * f64::from(image.height());
    let mean = image.pixels().map(|pixel| f64::from(pixel[1])).sum::<f64>() / count;
    let deviation = (image.pixels().map(|pixel| (f64::from(pixel[1]) - mean).powi(2)).sum::<f64>() / count).sqrt();
    let heights: [u8; 256] =
        std::array::from_fn(|grey| (128.0 + 42.0 * (grey as f64 - mean) / deviation.max(1.0)) as u8);
    let scaled: [u8; 256] = std::array::from_fn(|value| (value as f64 * 204.0 / mean.max(1.0)).round() as u8);
    for pixel in image.pixels_mut() {
        let [r, g, b, _] = pixel.0.map(usize::from);
        pixel.0 = [scaled[r], scaled[g], scaled[b], heights[g]];
    }
}

impl Frame<'_> {
    /// Covers the canvas with bare paper, and begins a full-screen pass that works on it near the model.
    pub fn begin_on_paper(&self, canvas: &Canvas, fragment: &'static str, margin_points: f32) -> Drawn<Pass> {
        let (paper, noise) = (self.artwork(&PAPER, &self.settings.paper.image)?, self.noise()?);
        let begin = |fragment, state| -> Drawn<Pass> {
            let pass = self.begin(&Recipe::full_screen(fragment), Target::colours(&[&canvas.colour]), state)?;
            pass.texture("u_paper", &paper).texture("u_noise", &noise);
            Ok(pass)
        };
        if !self.settings.general.transparent {
            begin("passes/paper.frag", State::default())?.fill();
        }
        begin(fragment, self.near_model(margin_points))
    }
}
