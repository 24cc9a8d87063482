//! The images, samplers and UV transforms behind a material's texture references.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use nalgebra::{Rotation2, Vector2};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::buffers::Buffers;
use super::sections::index_in;
use crate::asset::{Image, Map, Sampler, UvSet, Wrap};
use crate::formats::common::text::{excerpt, excerpt_of};
use crate::formats::common::{images, json};
use crate::formats::error::{Cause, invalid};
use crate::progress::Progress;

/// A set of the file's UVs under KHR_texture_transform. Vertices hold them with that applied.
#[derive(Clone, Copy, PartialEq)]
pub struct UvSource {
    pub set: u32,
    scale: Vector2<f32>,
    rotation: f32,
    offset: Vector2<f32>,
}

impl UvSource {
    /// With `Null`, the first set as it is.
    pub fn of(reference: &Value) -> Self {
        let transform = &reference["extensions"]["KHR_texture_transform"];
        Self {
            set: transform["texCoord"].as_u64().or(reference["texCoord"].as_u64()).unwrap_or(0) as u32,
            scale: json::numbers(&transform["scale"]).unwrap_or([1.0; 2]).into(),
            rotation: json::number(&transform["rotation"]).unwrap_or(0.0),
            offset: json::numbers(&transform["offset"]).unwrap_or([0.0; 2]).into(),
        }
    }

    /// glTF counts v from the top.
    pub fn place(&self, uv: [f64; 2]) -> [f32; 2] {
        let mut placed = Vector2::from(uv).cast().component_mul(&self.scale);
        if self.rotation != 0.0 {
            placed = Rotation2::new(-self.rotation) * placed;
        }
        placed += self.offset;
        [placed.x, 1.0 - placed.y]
    }

    /// `map`, with the scale and offset that give these UVs from those of `held`. `None` if none do.
    fn reached_from(&self, held: &Self, map: &Map) -> Option<Map> {
        if self == held {
            return Some(map.clone());
        }
        let scale = self.scale.component_div(&held.scale);
        let offset = self.offset - scale.component_mul(&held.offset);
        let is_reached =
            self.set == held.set && self.rotation == 0.0 && held.rotation == 0.0 && scale.norm().is_finite();
        is_reached.then(|| Map {
            uv_scale: scale.into(),
            uv_offset: [offset.x, 1.0 - scale.y - offset.y],
            ..map.clone()
        })
    }
}

/// Where an image's bytes are. Images that share them are decoded once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin<'a> {
    Uri(&'a str),
    View(usize),
}

pub struct Images<'a> {
    document: &'a Value,
    /// By index, those that could be read.
    decoded: FxHashMap<usize, Arc<Image>>,
}

impl<'a> Images<'a> {
    /// Decodes the images behind these texture references, side by side.
    pub fn decode(
        document: &'a Value,
        references: impl Iterator<Item = &'a Value>,
        buffers: &Buffers,
        progress: &Progress,
        warnings: &mut Vec<String>,
    ) -> Self {
        let mut wanted = BTreeSet::new();
        for reference in references.filter(|reference| reference.is_object()) {
            let is_there =
                |&image: &usize| document["images"][image]["uri"].as_str().is_none_or(|uri| buffers.has(uri));
            match images_of(document, reference).find(is_there).or_else(|| images_of(document, reference).next()) {
                Some(index) => drop(wanted.insert(index)),
                None => warnings.push(format!("texture {} has no image", excerpt(&reference["index"].to_string()))),
            }
        }
        let mut slots = FxHashMap::default();
        let mut files: Vec<Result<Cow<[u8]>, Cause>> = Vec::new();
        let mut slot_of = |index: usize| {
            let image = &document["images"][index];
            let origin = image["uri"].as_str().map(Origin::Uri).or(index_in(&image["bufferView"]).map(Origin::View));
            *slots.entry(origin).or_insert_with(|| {
                files.push(match origin {
                    Some(Origin::Uri(uri)) => buffers.fetch(uri).map(Cow::Owned),
                    Some(Origin::View(view)) => buffers.view(view).map(Cow::Borrowed),
                    None => Err(invalid("it has no data")),
                });
                files.len() - 1
            })
        };
        let wanted: Vec<[usize; 2]> = wanted.into_iter().map(|index| [index, slot_of(index)]).collect();
        let decode = |bytes: Result<Cow<[u8]>, Cause>| {
            progress.check()?;
            images::decode(&bytes?).map(Image::new)
        };
        let results: Vec<_> = files.into_par_iter().map(decode).collect();

        let mut decoded = FxHashMap::default();
        for [index, slot] in wanted {
            match &results[slot] {
                Ok(image) => drop(decoded.insert(index, image.clone())),
                Err(cause) => {
                    let file = document["images"][index]["uri"].as_str().filter(|uri| !uri.starts_with("data:"));
                    let name = file.map_or(index.to_string(), |uri| excerpt_of(uri, 200));
                    warnings.push(format!("texture {name} cannot be read: {cause}"));
                }
            }
        }
        Self { document, decoded }
    }

    /// `held` are the UV sets that the material's vertices hold, and gains one if that is needed and there is room.
    pub fn map(&self, reference: &Value, held: &mut Vec<UvSource>, warnings: &mut Vec<String>) -> Option<Map> {
        const SETS: [UvSet; 2] = [UvSet::First, UvSet::Second];
        let image = images_of(self.document, reference).find_map(|image| self.decoded.get(&image))?.clone();
        let map = Map { sampler: self.sampler(reference), ..Map::plain(image) };
        let wanted = UvSource::of(reference);
        if held.len() < SETS.len() && held.iter().all(|held| wanted.reached_from(held, &map).is_none()) {
            held.push(wanted);
        }
        let placed =
            held.iter().zip(SETS).find_map(|(held, uv_set)| Some(Map { uv_set, ..wanted.reached_from(held, &map)? }));
        if placed.is_none() {
            warnings.push(format!(
                "texture {} is not drawn: its material would need a third set of UVs",
                reference["index"]
            ));
        }
        placed
    }

    fn sampler(&self, reference: &Value) -> Sampler {
        const NEAREST: u64 = 9728;
        const CLAMP_TO_EDGE: u64 = 33071;
        const MIRRORED_REPEAT: u64 = 33648;
        let index =
            index_in(&reference["index"]).and_then(|texture| index_in(&self.document["textures"][texture]["sampler"]));
        let keys = index.map_or(&Value::Null, |index| &self.document["samplers"][index]);
        let wrap = |key: &str| match keys[key].as_u64() {
            Some(CLAMP_TO_EDGE) => Wrap::Clamp,
            Some(MIRRORED_REPEAT) => Wrap::Mirror,
            _ => Wrap::Repeat,
        };
        Sampler { wrap: ["wrapS", "wrapT"].map(wrap), is_nearest: keys["magFilter"] == NEAREST }
    }
}

/// The sources of a texture: the plain image, and then those of extensions.
fn images_of<'a>(document: &'a Value, reference: &Value) -> impl Iterator<Item = usize> + use<'a> {
    let texture = index_in(&reference["index"]).map_or(&Value::Null, |texture| &document["textures"][texture]);
    let extensions = texture["extensions"].as_object().into_iter().flat_map(|extensions| extensions.values());
    std::iter::once(texture).chain(extensions).filter_map(|keys| index_in(&keys["source"]))
}
