//! The cube map round the model: the user's six images, or a sky that one layered pass draws into all six faces.

use std::rc::Rc;

use image::RgbaImage;

use super::artwork;
use crate::gpu::{Blend, Recipe, Texture};
use crate::passes::cache::ByAddress;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::user_images::ImageSource;

const SKY_SIDE: u32 = 768;

#[derive(PartialEq)]
struct EnvironmentKey {
    faces: Option<ByAddress<Vec<RgbaImage>>>,
    seed: u32,
}

pub fn cube_map(frame: &Frame) -> DrawResult<Rc<Texture>> {
    let faces = frame.images.get(&frame.settings.environment.images, ImageSource::Cube)?;
    let key = EnvironmentKey { faces: faces.clone().map(ByAddress), seed: frame.settings.general.seed };
    frame.resources.cache.get(key, || {
        if let Some(faces) = &faces {
            return Ok(Texture::cube(frame.gpu(), faces[0].width(), Some(faces))?);
        }
        let sky = Texture::cube(frame.gpu(), SKY_SIDE, None)?;
        let noise = artwork::noise(frame)?;
        let recipe = Recipe { geometry: Some("passes/sky.geom"), ..Recipe::full_screen("passes/sky.frag") };
        frame.begin_filter(&recipe, &sky, Blend::Replace)?.texture("u_noise", &noise).fill();
        Ok(sky)
    })
}

pub fn draw_backdrop(frame: &Frame, cube_map: &Texture, output: &Texture) -> DrawResult {
    let pass = frame.begin_filter(&Recipe::full_screen("passes/backdrop.frag"), output, Blend::Replace)?;
    pass.texture("u_environment", cube_map).fill();
    Ok(())
}
