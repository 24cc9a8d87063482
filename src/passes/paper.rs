//! The paper under pencil and watercolour, and all else that is fixed to it.
//!
//! None of that changes as the model turns, so it is drawn once into a sheet of textures the size of the target.
//! Each frame then reads single texels where it would have made many filtered lookups.

use std::rc::Rc;

use image::RgbaImage;

use super::{Artwork, Canvas, DrawResult, Frame};
use crate::gpu::{Pass, PixelFormat, Recipe, Rect, Sampling, Size, State, Target, Texture};
use crate::params::{ImageFile, Value, settings};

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
const PAPER_KEYS: [&str; 5] = ["paper.image", "paper.strength", "paper.scale", "background", "seed"];
const LAYER_NAMES: [&str; 4] = ["u_sheet_paper", "u_sheet_first", "u_sheet_second", "u_sheet_third"];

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

/// The bare paper first, and then the three layers of a style's own.
pub struct Sheet(Vec<Texture>);

#[derive(PartialEq)]
pub struct SheetKey {
    fragment: &'static str,
    picture: Size,
    tile: Rect,
    values: Vec<Option<Value>>,
}

impl Sheet {
    pub fn bind<'p>(&self, pass: &'p Pass) -> &'p Pass {
        LAYER_NAMES.iter().zip(&self.0).fold(pass, |pass, (name, layer)| pass.texture(name, layer))
    }
}

impl Frame<'_> {
    /// `keys` are the settings that `fragment` and `textures` depend on, besides the paper's.
    pub fn sheet(&self, fragment: &'static str, keys: &[&str], textures: &[(&str, &Texture)]) -> DrawResult<Rc<Sheet>> {
        let values = PAPER_KEYS.iter().chain(keys).map(|key| self.values.get(key)).collect();
        // The window's drafts and its refined picture each keep their own.
        let slot = &self.resources.images.sheets[usize::from(self.is_supersampled)];
        slot.get(SheetKey { fragment, picture: self.picture, tile: self.tile, values }, || {
            let (paper, noise) = (self.artwork(&PAPER, &self.settings.paper.image)?, self.noise()?);
            let layers = LAYER_NAMES
                .iter()
                .map(|_| Texture::target(self.gpu(), self.tile.size, PixelFormat::Rgba8))
                .collect::<Result<Vec<_>, _>>()?;
            let pass = self.begin(
                &Recipe::full_screen(fragment),
                Target::colours(&layers.iter().collect::<Vec<_>>()),
                State::default(),
            )?;
            textures
                .iter()
                .fold(&pass, |pass, (name, texture)| pass.texture(name, texture))
                .texture("u_paper", &paper)
                .texture("u_noise", &noise)
                .fill();
            Ok(Sheet(layers))
        })
    }

    /// A canvas of bare paper, or an empty one if the background is left out.
    pub fn canvas_on(&self, sheet: &Sheet) -> DrawResult<Canvas> {
        if self.settings.general.transparent {
            return self.canvas();
        }
        let canvas =
            Canvas { colour: self.texture(PixelFormat::Rgba8)?, depth: self.texture(PixelFormat::DepthStencil)? };
        canvas.colour.copy_from(&sheet.0[0]);
        Ok(canvas)
    }
}
