//! The paper under pencil and watercolour, and all else that is fixed to it.
//!
//! None of that changes as the model turns, so it is drawn once into a sheet of textures the size of the target.
//! Each frame then reads single texels where it would have made many filtered lookups. On a posed model the marks
//! travel with the body, and are drawn again for each pose.

use std::rc::Rc;

use image::RgbaImage;

use super::artwork::{self, Artwork};
use super::travel::Travel;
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
pub struct Sheet(Vec<Rc<Texture>>);

#[derive(PartialEq)]
struct SheetKey<Own> {
    picture: Size,
    tile: Rect,
    paper: PaperSettings,
    background: Colour,
    seed: u32,
    tracing: u32,
    own: Own,
}

/// What a style fixes to the paper.
pub struct Marks<Key> {
    pub fragment: &'static str,
    /// All that the shader and its textures depend on, besides the paper.
    pub key: Key,
    pub textures: Vec<(&'static str, Rc<Texture>)>,
    pub uniforms: Vec<(&'static str, f32)>,
}

impl Sheet {
    pub fn with<Key: Clone + PartialEq + 'static>(frame: &Frame, marks: &Marks<Key>) -> DrawResult<Rc<Self>> {
        let Common { paper, general, .. } = frame.settings;
        let key = SheetKey {
            picture: frame.picture,
            tile: frame.tile,
            paper: paper.clone(),
            background: general.background,
            seed: general.seed,
            tracing: frame.settings.tracing(),
            own: marks.key.clone(),
        };
        // One slot serves every style, since sheets are large. The window's drafts and its refined picture each have one.
        let slot =
            frame.resources.cache.get_numbered(usize::from(frame.aa > 1), marks.fragment, || Ok(Cache::default()))?;
        slot.get(key, || {
            let layer = |_| Texture::target(frame.gpu(), frame.tile.size, PixelFormat::Rgba8).map(Rc::new);
            let sheet = Self(LAYER_NAMES.iter().map(layer).collect::<Result<_, _>>()?);
            sheet.begin(frame, marks, &[])?.fill();
            Ok(sheet)
        })
    }

    /// The sheet that the model is drawn on, which need only be right `within` these. With `rest`, the G-buffer's
    /// places at rest, each patch of a posed model takes its own marks along.
    pub fn under_the_model<Key: Clone + PartialEq + 'static>(
        frame: &Frame,
        marks: &Marks<Key>,
        rest: Option<&Texture>,
        within: &[Rect],
    ) -> DrawResult<Rc<Self>> {
        let Some(travel) = Travel::of(frame)? else { return Self::with(frame, marks) };
        let sheet = Self(LAYER_NAMES.iter().map(|_| frame.target(PixelFormat::Rgba8)).collect::<Result<_, _>>()?);
        let pass =
            sheet.begin(frame, marks, if rest.is_some() { &["TRAVELLING", "PATCHES"] } else { &["TRAVELLING"] })?;
        rest.iter().for_each(|rest| _ = pass.texture("u_rest", rest));
        pass.texture("u_patch_travels", &travel.of_patches)
            .set("u_whole_travel", travel.of_the_whole)
            .fill_within(within);
        Ok(sheet.into())
    }

    fn begin<Key>(&self, frame: &Frame, marks: &Marks<Key>, defines: &[&'static str]) -> DrawResult<Pass> {
        let scan = PAPER.texture(frame, &frame.settings.paper.image)?;
        let noise = artwork::noise(frame)?;
        let colours: Vec<&Texture> = self.0.iter().map(Rc::as_ref).collect();
        let recipe = Recipe::full_screen(marks.fragment).defining(defines.iter().copied());
        let pass = frame.begin(&recipe, Target::colours(&colours), State::default())?;
        for (name, texture) in &marks.textures {
            pass.texture(name, texture);
        }
        for &(name, value) in &marks.uniforms {
            pass.set(name, value);
        }
        pass.texture("u_paper", &scan).texture("u_noise", &noise);
        Ok(pass)
    }

    pub fn bare_paper(&self) -> &Texture {
        &self.0[0]
    }

    pub fn bind<'p>(&self, pass: &'p Pass) -> &'p Pass {
        LAYER_NAMES.iter().zip(&self.0).fold(pass, |pass, (name, layer)| pass.texture(name, layer))
    }
}
