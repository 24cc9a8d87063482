//! The images that styles draw with: built in, or the user's own.

use std::cell::RefCell;
use std::rc::Rc;

use image::RgbaImage;
use rustc_hash::FxHashMap;

use super::cached::Cached;
use super::environment::EnvironmentKey;
use super::paper::{Sheet, SheetKey};
use super::pattern::PatternKey;
use super::tonal_maps::{GpuTonalMap, MapKey};
use super::{DrawResult, Frame};
use crate::formats::{ReadError, images};
use crate::gpu::{Sampling, Texture};
use crate::params::ImageFile;
use crate::textures::noise;

/// An image that a setting can replace.
pub struct Artwork {
    pub name: &'static str,
    pub built_in: &'static [u8],
    pub sampling: Sampling,
    /// Run once after decoding.
    pub prepare: fn(&mut RgbaImage),
}

#[derive(Default)]
pub struct Images {
    artwork: RefCell<FxHashMap<&'static str, Cached<ImageFile, Texture>>>,
    /// For each scale.
    pub(super) tonal_maps: [Cached<MapKey, GpuTonalMap>; 4],
    pub(super) pattern: Cached<PatternKey, Texture>,
    pub(super) environment: Cached<EnvironmentKey, Texture>,
    pub(super) sheets: [Cached<SheetKey, Sheet>; 2],
    noise: Cached<u32, Texture>,
}

impl Frame<'_> {
    pub fn artwork(&self, artwork: &Artwork, replacement: &ImageFile) -> DrawResult<Rc<Texture>> {
        self.resources.images.artwork.borrow_mut().entry(artwork.name).or_default().get(replacement.clone(), || {
            let mut image = match &replacement.0 {
                Some(path) => images::load(path)?,
                None => {
                    images::decode(artwork.built_in).map_err(|cause| ReadError { path: artwork.name.into(), cause })?
                }
            };
            (artwork.prepare)(&mut image);
            Ok(Texture::from_image(self.gpu(), &image, artwork.sampling)?)
        })
    }

    /// Four channels of unrelated clouds, for `glsl/lib/noise.glsl`.
    pub fn noise(&self) -> DrawResult<Rc<Texture>> {
        let seed = self.settings.general.seed;
        self.resources
            .images
            .noise
            .get(seed, || Ok(Texture::from_image(self.gpu(), &noise::clouds(seed.into()), Sampling::Repeated)?))
    }
}
