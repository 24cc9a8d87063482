//! A small first look at the whole picture, for what a sample cannot know alone: hollows, crowded lines, overlaps and
//! thin parts. Every tile reads the same study, so none of these has a seam.

use std::rc::Rc;

use image::{GrayImage, RgbaImage, imageops};

use crate::gpu::{Blend, PixelFormat, Recipe, Rect, Sampling, Size, State, Target, Texture};
use crate::lines::{Density, POINTS_HIGH, Vec2};
use crate::passes::error::DrawResult;
use crate::passes::footprint::footprint;
use crate::passes::frame::Frame;
use crate::passes::geometry::FAR_AWAY;
use crate::passes::reference::ReferencePicture;

/// In points: the side of one of its texels, and of one of the crowding's.
const STEP: f32 = 1.8;
const CROWDING_STEP: f32 = 6.0;
const LONGEST_SIDE: f32 = 2048.0;

/// As much of the study as needs no lines.
pub struct Rough {
    depth: Rc<Texture>,
    noisy: Rc<Texture>,
    covered: Vec<Rect>,
}

fn shrunk<'a>(frame: &Frame<'a>) -> Frame<'a> {
    let size = size_for(frame, STEP);
    Frame { shader: None, picture: size, tile: size.into(), ..*frame }
}

pub fn begin(frame: &Frame, reference: &ReferencePicture) -> DrawResult<Rough> {
    /// In points: how far the last pass looks.
    const MARGIN: f32 = 4.0 * STEP;
    let small = &shrunk(frame);
    let (depth, facing) = (small.target(PixelFormat::R32F)?, small.target(PixelFormat::Rgba8)?);
    let colours = [&*depth, &facing];
    let (target, covered) = (Target::colours(&colours), footprint(small, MARGIN));
    target.clear(frame.gpu(), &[[FAR_AWAY; 4], [0.0; 4]]);
    let pass = small.begin(&Recipe::full_screen("passes/study_shape.frag"), target, State::default())?;
    reference.bind(&pass).fill_within(&covered);
    let noisy = filter(small, "passes/occlusion.frag", &[("u_depth", &depth), ("u_facing", &facing)], &covered)?;
    Ok(Rough { depth, noisy, covered })
}

impl Rough {
    pub fn finish(self, frame: &Frame, density: Option<&Density>) -> DrawResult<Rc<Texture>> {
        let inputs = [("u_depth", &*self.depth), ("u_noisy", &self.noisy), ("u_crowding", &crowding(frame, density)?)];
        filter(&shrunk(frame), "passes/study.frag", &inputs, &self.covered)
    }
}

fn filter(
    small: &Frame,
    fragment: &'static str,
    inputs: &[(&str, &Texture)],
    within: &[Rect],
) -> DrawResult<Rc<Texture>> {
    let output = small.target(PixelFormat::Rgba8)?;
    Target::colours(&[&output]).clear(small.gpu(), &[[0.0; 4]]);
    let pass = small.begin_filter(&Recipe::full_screen(fragment), &output, Blend::Replace)?;
    inputs.iter().fold(&pass, |pass, (name, texture)| pass.texture(name, texture)).fill_within(within);
    Ok(output)
}

/// Of a texture over the whole picture.
fn size_for(frame: &Frame, step: f32) -> Size {
    let aspect = frame.picture.aspect();
    let height = (POINTS_HIGH / step).min(frame.picture.height as f32).min(LONGEST_SIDE / aspect);
    Size::new(((height * aspect).round() as u32).max(1), (height.round() as u32).max(1))
}

/// Red is that of each place, and green its mean over a wide area.
fn crowding(frame: &Frame, density: Option<&Density>) -> DrawResult<Texture> {
    /// In points.
    const WIDE: f32 = 26.0;
    let Size { width, height } = size_for(frame, CROWDING_STEP);
    let sides = frame.view.half_size * POINTS_HIGH / frame.view.half_size.y;
    let near = GrayImage::from_fn(width, height, |x, y| {
        let share = Vec2::new((x as f32 + 0.5) / width as f32, (y as f32 + 0.5) / height as f32).add_scalar(-0.5);
        [(255.0 * density.map_or(0.0, |density| density.tone_at(share.component_mul(&sides)))) as u8].into()
    });
    let wide = imageops::fast_blur(&near, WIDE * height as f32 / POINTS_HIGH);
    let image = RgbaImage::from_fn(width, height, |x, y| [near[(x, y)][0], wide[(x, y)][0], 0, 0].into());
    Ok(Texture::from_image(frame.gpu(), &image, Sampling::CLAMPED)?)
}
