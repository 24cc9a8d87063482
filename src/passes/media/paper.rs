//! The paper under pencil and watercolour, and all else that is fixed to it.
//!
//! None of that changes as the model turns, so it is drawn once into textures the size of the target: the bare paper all
//! over, and a style's marks wherever the model has been. Each frame then reads single texels where it would have made
//! many filtered lookups. On a posed model the marks travel with the body, and are drawn again for each pose.

use std::cell::RefCell;
use std::rc::Rc;

use image::RgbaImage;

use super::artwork::{self, Artwork};
use super::travel::Travel;
use crate::gpu::{Blend, Pass, PixelFormat, Recipe, Rect, Sampling, Size, State, Target, Texture};
use crate::params::Colour;
use crate::passes::blocks::Blocks;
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
const LAYER_NAMES: [&str; 4] = ["u_sheet_first", "u_sheet_second", "u_sheet_third", "u_sheet_fourth"];

/// Makes any scan usable: its colour is scaled to a mean of 0.8, and alpha becomes a height about 0.5.
fn level(image: &mut RgbaImage) {
    let count = f64::from(image.width()) * f64::from(image.height());
    let (sum, squares) = image
        .pixels()
        .map(|pixel| u64::from(pixel[1]))
        .fold((0, 0), |(sum, squares), grey| (sum + grey, squares + grey * grey));
    let mean = sum as f64 / count;
    let deviation = (squares as f64 / count - mean * mean).max(0.0).sqrt();
    let heights: [u8; 256] =
        std::array::from_fn(|grey| (128.0 + 42.0 * (grey as f64 - mean) / deviation.max(1.0)) as u8);
    let scaled: [u8; 256] = std::array::from_fn(|value| (value as f64 * 204.0 / mean.max(1.0)).round() as u8);
    for pixel in image.pixels_mut() {
        let [r, g, b, _] = pixel.0.map(usize::from);
        pixel.0 = [scaled[r], scaled[g], scaled[b], heights[g]];
    }
}

pub struct Sheet {
    paper: Rc<Texture>,
    layers: Vec<Rc<Texture>>,
}

/// The layers of a still model.
struct Kept {
    layers: Vec<Rc<Texture>>,
    drawn: RefCell<Blocks>,
}

#[derive(PartialEq)]
struct PaperKey {
    picture: Size,
    tile: Rect,
    paper: PaperSettings,
    background: Colour,
}

#[derive(PartialEq)]
struct MarksKey<Own> {
    paper: PaperKey,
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

impl PaperKey {
    fn of(frame: &Frame) -> Self {
        let Common { paper, general, .. } = frame.settings;
        Self { picture: frame.picture, tile: frame.tile, paper: paper.clone(), background: general.background }
    }
}

/// The window's drafts and its refined picture each have one.
fn slot(frame: &Frame) -> usize {
    usize::from(frame.aa > 1)
}

pub fn bare_paper(frame: &Frame) -> DrawResult<Rc<Texture>> {
    frame.resources.cache.get_numbered(slot(frame), PaperKey::of(frame), || {
        let (scan, paper) = (PAPER.texture(frame, &frame.settings.paper.image)?, layer(frame)?);
        let pass = frame.begin_filter(&Recipe::full_screen("passes/bare_paper.frag"), &paper, Blend::Replace)?;
        pass.texture("u_paper", &scan).fill();
        Ok(paper)
    })
}

fn layer(frame: &Frame) -> DrawResult<Texture> {
    Ok(Texture::target(frame.gpu(), frame.tile.size, PixelFormat::Rgba8)?)
}

impl Sheet {
    /// The sheet that the model is drawn on, which need only be right `within` these. With `rest`, the G-buffer's
    /// places at rest, each patch of a posed model takes its own marks along.
    pub fn under_the_model<Key: Clone + PartialEq + 'static>(
        frame: &Frame,
        marks: &Marks<Key>,
        rest: Option<&Texture>,
        within: &Blocks,
    ) -> DrawResult<Self> {
        let Some(travel) = Travel::of(frame)? else { return Self::still(frame, marks, within) };
        let layers = LAYER_NAMES.iter().map(|_| frame.target(PixelFormat::Rgba8)).collect::<Result<_, _>>()?;
        let sheet = Self { paper: bare_paper(frame)?, layers };
        let pass =
            sheet.begin(frame, marks, if rest.is_some() { &["TRAVELLING", "PATCHES"] } else { &["TRAVELLING"] })?;
        rest.iter().for_each(|rest| _ = pass.texture("u_rest", rest));
        pass.texture("u_patch_travels", &travel.of_patches)
            .set("u_whole_travel", travel.of_the_whole)
            .fill_within(&within.rects());
        Ok(sheet)
    }

    fn still<Key: Clone + PartialEq + 'static>(frame: &Frame, marks: &Marks<Key>, within: &Blocks) -> DrawResult<Self> {
        let (seed, tracing) = (frame.settings.general.seed, frame.settings.tracing());
        let key = MarksKey { paper: PaperKey::of(frame), seed, tracing, own: marks.key.clone() };
        // One slot serves every style, since sheets are large.
        let of_the_style = frame.resources.cache.get_numbered(slot(frame), marks.fragment, || Ok(Cache::default()))?;
        let kept = of_the_style.get(key, || {
            let layers = LAYER_NAMES.iter().map(|_| layer(frame).map(Rc::new)).collect::<Result<_, _>>()?;
            Ok(Kept { layers, drawn: Blocks::none(frame).into() })
        })?;
        let sheet = Self { paper: bare_paper(frame)?, layers: kept.layers.clone() };
        sheet.begin(frame, marks, &[])?.fill_within(&kept.drawn.borrow_mut().add(within).rects());
        Ok(sheet)
    }

    fn begin<Key>(&self, frame: &Frame, marks: &Marks<Key>, defines: &[&'static str]) -> DrawResult<Pass> {
        let scan = PAPER.texture(frame, &frame.settings.paper.image)?;
        let noise = artwork::noise(frame)?;
        let colours: Vec<&Texture> = self.layers.iter().map(Rc::as_ref).collect();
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

    pub fn bind<'p>(&self, pass: &'p Pass) -> &'p Pass {
        let pass = pass.texture("u_sheet_paper", &self.paper);
        LAYER_NAMES.iter().zip(&self.layers).fold(pass, |pass, (name, layer)| pass.texture(name, layer))
    }
}
