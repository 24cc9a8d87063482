//! The images that a model's materials name by file. A fault is a warning, and never costs the geometry.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::images;
use super::source::Source;
use super::text::{excerpt, excerpt_of};
use crate::asset::Image;

/// Decodes each image once, however many materials use it.
pub struct Textures<'a> {
    source: Source<'a>,
    decoded: FxHashMap<PathBuf, Option<Arc<Image>>>,
    /// By name: those that the model's own file holds.
    embedded: FxHashMap<String, Option<Arc<Image>>>,
    /// By the addresses of a colour image and a mask.
    bases: FxHashMap<[Option<*const Image>; 2], Arc<Image>>,
    pub warnings: Vec<String>,
}

/// The image of a base map.
pub struct Base {
    pub image: Option<Arc<Image>>,
    /// Its alpha comes from a map that was made for opacity.
    pub has_mask: bool,
}

impl<'a> Textures<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let (decoded, embedded, bases) = Default::default();
        Self { source, decoded, embedded, bases, warnings: Vec::new() }
    }

    /// From now on, that name stands for this image and not for a file.
    pub fn embed(&mut self, name: &str, bytes: &[u8]) {
        self.embedded.entry(name.trim().into()).or_insert_with(|| {
            let warn = |cause| self.warnings.push(format!("texture {} cannot be read: {cause}", excerpt_of(name, 200)));
            images::decode(bytes).map(Image::new).map_err(warn).ok()
        });
    }

    /// `referrer` is the side file that names it, if the model itself does not. An empty name is no texture.
    pub fn get(&mut self, name: &str, referrer: Option<&Path>) -> Option<Arc<Image>> {
        let name = Some(name.trim()).filter(|name| !name.is_empty() && self.source.progress.check().is_ok())?;
        if let Some(image) = self.embedded.get(name) {
            return image.clone();
        }
        let side_files = self.source.side_files;
        let found = side_files.require(name, referrer);
        let decode = || {
            let why = match found.as_ref().map(|path| side_files.read(path).and_then(|bytes| images::decode(&bytes))) {
                Ok(Ok(pixels)) => return Some(Image::new(pixels)),
                Ok(Err(cause)) => format!("cannot be read: {cause}"),
                Err(why) => why.clone(),
            };
            self.warnings.push(format!("texture {} {why}", excerpt_of(name, 200)));
            None
        };
        self.decoded.entry(found.clone().unwrap_or(name.into())).or_insert_with(decode).clone()
    }

    /// For formats that do not tell normal maps from height maps. On the whole the one is lilac, and the other grey.
    pub fn normal_map(&mut self, name: &str, referrer: Option<&Path>) -> Option<Arc<Image>> {
        let image = self.get(name, referrer)?;
        let [red, green, blue, _] = image.mean;
        let points_out = (red - 0.5).abs() < 0.15 && (green - 0.5).abs() < 0.15 && blue > 0.75;
        if !points_out {
            self.leave_out("bump", "", None);
        }
        points_out.then_some(image)
    }

    /// Names a kind of texture that is not drawn. The file still counts as the model's.
    pub fn leave_out(&mut self, kind: &str, name: &str, referrer: Option<&Path>) {
        self.source.side_files.find(name.trim(), referrer);
        self.warnings.push(format!("its {} textures are not drawn", excerpt(kind)));
    }

    /// The colour image with the mask as its alpha. Either name may be empty.
    pub fn base(&mut self, colour: &str, mask: &str, referrer: Option<&Path>) -> Base {
        let colour = self.get(colour, referrer);
        let mask = self.get(mask, referrer);
        let has_mask = mask.is_some();
        let known = self.bases.entry([&colour, &mask].map(|image| image.as_ref().map(Arc::as_ptr)));
        let image = match (colour, mask) {
            (None, None) => return Base { image: None, has_mask },
            (Some(colour), None) => known.or_insert_with(|| colour.without_padding()),
            (Some(colour), Some(mask)) if Arc::ptr_eq(&colour, &mask) => {
                known.or_insert_with(|| if colour.most_alpha == 0 { colour.without_padding() } else { colour })
            }
            (colour, Some(mask)) => known.or_insert_with(|| {
                Image::new(images::with_mask(colour.as_ref().map(|image| &image.pixels), &mask.pixels))
            }),
        };
        Base { image: Some(image.clone()), has_mask }
    }
}
