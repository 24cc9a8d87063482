//! The tonal art map for a picture: stored, generated larger for print, or the user's own.

use std::rc::Rc;

use super::{DrawResult, Frame};
use crate::formats::{Cause, ReadError, images};
use crate::gpu::Texture;
use crate::params::ImageFile;
use crate::textures::stroke_sets::StrokeSet;
use crate::textures::tonal_map::TonalMap;

const LARGEST_SCALE: u32 = 8;
/// The seed of the maps in `textures`.
const STORED_SEED: u32 = 1;

#[derive(PartialEq)]
pub struct MapKey {
    set: StrokeSet,
    file: ImageFile,
    scale: u32,
    seed: u32,
}

pub struct GpuTonalMap {
    pub texture: Rc<Texture>,
    pub lightest_ink: f32,
}

impl Frame<'_> {
    /// `samples_per_texel` is how large a texel of the usual map would be drawn.
    pub fn tonal_map(&self, set: StrokeSet, file: &ImageFile, samples_per_texel: f32) -> DrawResult<Rc<GpuTonalMap>> {
        let scale =
            if file.0.is_some() { 1 } else { (samples_per_texel.ceil() as u32).next_power_of_two().min(LARGEST_SCALE) };
        let seed = self.settings.general.seed;
        // The window's draft and its refined picture each keep their own.
        let slot = &self.resources.images.tonal_maps[scale.ilog2() as usize];
        slot.get(MapKey { set, file: file.clone(), scale, seed }, || {
            let map = match &file.0 {
                Some(path) => from_atlas(images::load(path)?, path)?,
                None if scale == 1 && seed == STORED_SEED => {
                    let path = "the built-in map".as_ref();
                    from_atlas(images::decode(stored(set)).map_err(|cause| ReadError::at(path, cause))?, path)?
                }
                None => TonalMap::generate(set, scale, seed.into()),
            };
            let chain = map.packed();
            Ok(GpuTonalMap {
                texture: Rc::new(Texture::from_levels(self.gpu(), &chain)?),
                lightest_ink: map.lightest_ink(),
            })
        })
    }
}

fn stored(set: StrokeSet) -> &'static [u8] {
    match set {
        StrokeSet::Long => include_bytes!("../../textures/hatch.png"),
        StrokeSet::Short => include_bytes!("../../textures/hatch-short.png"),
        StrokeSet::Dots => include_bytes!("../../textures/stipple.png"),
    }
}

fn from_atlas(atlas: image::RgbaImage, path: &std::path::Path) -> Result<TonalMap, ReadError> {
    TonalMap::from_atlas(&atlas).ok_or_else(|| {
        let (width, height) = atlas.dimensions();
        let reason = format!(
            "a tonal art map is five square tones side by side, such as 1280x256, and this is {width}x{height}"
        );
        ReadError::at(path, Cause::Unsupported(reason))
    })
}
