//! The images that a model's materials name. A fault is a warning, and never costs the geometry.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use image::RgbaImage;
use rustc_hash::FxHashMap;

use super::{SideFiles, images};

type Image = Arc<RgbaImage>;

/// Decodes each image once, however many materials use it.
pub struct Textures<'a> {
    side_files: &'a SideFiles<'a>,
    decoded: FxHashMap<PathBuf, Option<Image>>,
    masked: FxHashMap<[*const RgbaImage; 2], Image>,
    pub warnings: Vec<String>,
}

impl<'a> Textures<'a> {
    pub fn new(side_files: &'a SideFiles) -> Self {
        Self { side_files, decoded: FxHashMap::default(), masked: FxHashMap::default(), warnings: Vec::new() }
    }

    /// `referrer` is the side file that names it, if the model itself does not. An empty name is no texture.
    pub fn get(&mut self, name: &str, referrer: Option<&Path>) -> Option<Image> {
        let name = Some(name.trim()).filter(|name| !name.is_empty())?;
        let found = self.side_files.find(name, referrer);
        let decode =
            || match found.as_ref().map(|path| self.side_files.read(path).and_then(|bytes| images::decode(&bytes))) {
                Some(Ok(image)) => Some(Arc::new(image)),
                failed => {
                    let why = failed
                        .and_then(Result::err)
                        .map_or("was not found".into(), |cause| format!("cannot be read: {cause}"));
                    self.warnings.push(format!("texture {} {why}", super::text::excerpt_of(name, 200)));
                    None
                }
            };
        self.decoded.entry(found.clone().unwrap_or(name.into())).or_insert_with(decode).clone()
    }

    /// The colour image with the mask as its alpha.
    pub fn get_masked(&mut self, colour: &str, mask: &str, referrer: Option<&Path>) -> Option<Image> {
        match (self.get(colour, referrer), self.get(mask, referrer)) {
            (Some(colour), Some(mask)) if Arc::ptr_eq(&colour, &mask) => Some(colour),
            (colour, Some(mask)) => {
                let key = [colour.as_ref().map_or(std::ptr::null(), Arc::as_ptr), Arc::as_ptr(&mask)];
                Some(
                    self.masked
                        .entry(key)
                        .or_insert_with(|| Arc::new(images::with_mask(colour.as_deref(), &mask)))
                        .clone(),
                )
            }
            (colour, None) => colour,
        }
    }
}
