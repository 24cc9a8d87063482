//! The tonal art map for a picture: stored, generated larger for print, or the user's own.

use std::path::Path;
use std::rc::Rc;

use image::RgbaImage;

use crate::formats::{Cause, ReadError, images};
use crate::gpu::Texture;
use crate::params::ImageFile;
use crate::passes::cache::ByAddress;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::user_images::ImageSource;
use crate::textures::stroke_sets::StrokeSet;
use crate::textures::tonal_map::TonalMap;

const LARGEST_SCALE: u32 = 8;
/// The seed of the maps in `textures`.
const STORED_SEED: u32 = 1;

#[derive(PartialEq)]
struct MapKey {
    set: StrokeSet,
    own: Option<ByAddress<Vec<RgbaImage>>>,
    scale: u32,
    seed: u32,
}

pub struct GpuTonalMap {
    pub texture: Rc<Texture>,
    pub lightest_ink: f32,
}

/// `samples_per_texel` is how large a texel of the usual map would be drawn.
pub fn tonal_map(
    frame: &Frame,
    set: StrokeSet,
    file: &ImageFile,
    samples_per_texel: f32,
) -> DrawResult<Rc<GpuTonalMap>> {
    let scale =
        if file.0.is_some() { 1 } else { (samples_per_texel.ceil() as u32).next_power_of_two().min(LARGEST_SCALE) };
    let seed = frame.settings.general.seed;
    let own = frame.images.get(file, ImageSource::File)?;
    let key = MapKey { set, own: own.clone().map(ByAddress), scale, seed };
    // The window's draft and its refined picture each keep their own.
    frame.resources.cache.get_numbered(scale as usize, key, || {
        let map = match own.as_ref().zip(file.0.as_ref()) {
            Some((images, path)) => from_atlas(&images[0], path)?,
            None if scale == 1 && seed == STORED_SEED => {
                let path = "the built-in map".as_ref();
                from_atlas(&images::decode(stored(set)).map_err(|cause| ReadError::at(path, cause))?, path)?
            }
            None => TonalMap::generate(set, scale, seed.into()),
        };
        let chain = map.packed();
        Ok(GpuTonalMap {
            texture: Rc::new(Texture::from_levels(frame.gpu(), &chain)?),
            lightest_ink: map.lightest_ink(),
        })
    })
}

fn stored(set: StrokeSet) -> &'static [u8] {
    match set {
        StrokeSet::Long => include_bytes!("../../../textures/hatch.png"),
        StrokeSet::Short => include_bytes!("../../../textures/hatch-short.png"),
        StrokeSet::Dots => include_bytes!("../../../textures/stipple.png"),
    }
}

fn from_atlas(atlas: &RgbaImage, path: &Path) -> Result<TonalMap, ReadError> {
    TonalMap::from_atlas(atlas).ok_or_else(|| {
        let (width, height) = atlas.dimensions();
        let reason = format!(
            "a tonal art map is five square tones side by side, such as 1280x256, and this is {width}x{height}"
        );
        ReadError::at(path, Cause::Unsupported(reason))
    })
}
