//! The paper under pencil and watercolour, and all else that is fixed to it.
//!
//! None of that changes as the model turns, so it is drawn once into a sheet of textures the size of the target.
//! Each frame then reads single texels where it would have made many filtered lookups.

use std::rc::Rc;

use image::RgbaImage;

use super::artwork::{self, Artwork};
use crate::gpu::{Pass, PixelFormat, Recipe, Rect, Sampling, Size, State, Target, Texture};
use crate::params::Colour;
use crate::passes::cache::Cache;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::settings::Common;
use crate::passes::settings::media::PaperSettings;

const PAPER: Artwork = Artwork {
    name: "paper.png",
    built_in: include_bytes!("../../../textures/paper.png"),
    sampling: Sampling::TILED,
    prepare: level,
};
const LAYER_NAMES: [&str; 5] = ["u_sheet_paper", "u_sheet_first", "u_sheet_second", "u_sheet_third", "u_sheet_fourth"];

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

/// The bare paper first, and then the four layers of a style's own.
pub struct Sheet(Vec<Texture>);

#[derive(PartialEq)]
struct SheetKey<Own> {
    picture: Size,
    tile: Rect,
    paper: PaperSettings,
    background: Colour,
    seed: u32,
    own: Own,
}

/// What a style fixes to the paper.
pub struct Marks<'a, Key> {
    pub fragment: &'static str,
    /// All that the shader and its textures depend on, besides the paper.
    pub key: Key,
    pub textures: &'a [(&'a str, &'a Texture)],
    pub uniforms: &'a [(&'a str, f32)],
}

impl Sheet {
    pub fn with<Key: PartialEq + 'static>(frame: &Frame, marks: Marks<Key>) -> DrawResult<Rc<Self>> {
        let Common { paper, general, .. } = frame.settings;
        let key = SheetKey {
            picture: frame.picture,
            tile: frame.tile,
            paper: paper.clone(),
            background: general.background,
            seed: general.seed,
            own: marks.key,
        };
        // One slot serves every style, since sheets are large. The window's drafts and its refined picture each have one.
        let slot =
            frame.resources.cache.get_numbered(usize::from(frame.aa > 1), marks.fragment, || Ok(Cache::default()))?;
        slot.get(key, || {
            let scan = PAPER.texture(frame, &paper.image)?;
            let noise = artwork::noise(frame)?;
            let layers = LAYER_NAMES.iter().map(|_| Texture::target(frame.gpu(), frame.tile.size, PixelFormat::Rgba8));
            let layers: Vec<Texture> = layers.collect::<Result<_, _>>()?;
            let colours: Vec<&Texture> = layers.iter().collect();
            let pass =
                frame.begin(&Recipe::full_screen(marks.fragment), Target::colours(&colours), State::default())?;
            for (name, texture) in marks.textures {
                pass.texture(name, texture);
            }
            for &(name, value) in marks.uniforms {
                pass.set(name, value);
            }
            pass.texture("u_paper", &scan).texture("u_noise", &noise).fill();
            Ok(Self(layers))
        })
    }

    pub fn bare_paper(&self) -> &Texture {
        &self.0[0]
    }

    pub fn bind<'p>(&self, pass: &'p Pass) -> &'p Pass {
        LAYER_NAMES.iter().zip(&self.0).fold(pass, |pass, (name, layer)| pass.texture(name, layer))
    }
}
