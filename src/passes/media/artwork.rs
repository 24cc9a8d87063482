//! The images that styles draw with: built in, generated, or the user's own.

use std::cell::RefCell;
use std::rc::Rc;

use image::RgbaImage;
use rustc_hash::FxHashMap;

use crate::formats::{ReadError, images};
use crate::gpu::{Sampling, Texture};
use crate::params::ImageFile;
use crate::passes::cache::{ByAddress, Cache};
use crate::passes::error::DrawResult;
use crate::passes::frame::{Frame, Resources};
use crate::passes::settings::Common;
use crate::passes::settings::pattern::PatternKey;
use crate::passes::user_images::ImageSource;
use crate::textures::{mipmaps, noise};

/// An image that a setting can replace.
pub struct Artwork {
    pub name: &'static str,
    pub built_in: &'static [u8],
    pub sampling: Sampling,
    /// Run once after decoding.
    pub prepare: fn(&mut RgbaImage),
}

/// Each artwork's texture, by its name.
#[derive(Default)]
struct Uploaded(RefCell<FxHashMap<&'static str, Cache>>);

#[derive(PartialEq)]
struct NoiseKey {
    seed: u32,
}

impl Artwork {
    pub fn texture(&self, frame: &Frame, replacement: &ImageFile) -> DrawResult<Rc<Texture>> {
        let own = frame.images.get(replacement, ImageSource::File)?;
        let uploaded = frame.resources.cache.get((), || Ok(Uploaded::default()))?;
        uploaded.0.borrow_mut().entry(self.name).or_default().get(own.clone().map(ByAddress), || {
            let mut image = match &own {
                // A picture's rows run up, and those of an image down.
                Some(images) if self.sampling == Sampling::TILED => image::imageops::flip_vertical(&images[0]),
                Some(images) => images[0].clone(),
                None => images::decode(self.built_in).map_err(|cause| ReadError::at(self.name.as_ref(), cause))?,
            };
            (self.prepare)(&mut image);
            // A software driver takes ten times as long over the smaller levels.
            let is_halved_here = own.is_none() && self.sampling == Sampling::TILED;
            Ok(match is_halved_here {
                true => Texture::from_levels(frame.gpu(), &mipmaps::chain(image))?,
                false => Texture::from_image(frame.gpu(), &image, self.sampling)?,
            })
        })
    }
}

/// Four channels of unrelated clouds, for `glsl/lib/noise.glsl`.
pub fn noise(frame: &Frame) -> DrawResult<Rc<Texture>> {
    let seed = frame.settings.general.seed;
    frame.resources.cache.get(NoiseKey { seed }, || {
        Ok(Texture::from_image(frame.gpu(), &noise::clouds(seed.into()), Sampling::REPEATED)?)
    })
}

/// The procedural texture, if the settings have one.
pub fn pattern(resources: &Resources, settings: &Common) -> DrawResult<Option<Rc<Texture>>> {
    let upload = |key: PatternKey| {
        resources.cache.get(key.clone(), || Ok(Texture::from_image(&resources.gpu, &key.image(), Sampling::TILED)?))
    };
    settings.pattern_key().map(upload).transpose()
}
