//! Materials to and from their records.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::records::{AlphaModeRecord, MapRecord, MaterialRecord, WrapRecord};
use crate::asset::{AlphaMode, Gloss, Image, Map, Maps, Material, Sampler, UvSet, Wrap};
use crate::params::Colour;

/// The images to store, each once.
#[derive(Default)]
pub struct TextureList {
    pub images: Vec<Arc<Image>>,
    numbers: FxHashMap<*const Image, usize>,
}

impl TextureList {
    pub fn record(&mut self, material: &Material) -> MaterialRecord {
        let maps = material.maps.filter_map(|map| Some(self.map_record(map)));
        MaterialRecord {
            name: material.name.clone(),
            colour: material.colour.map(|colour| colour.0),
            opacity: material.opacity,
            alpha_mode: match material.alpha_mode {
                AlphaMode::Opaque => AlphaModeRecord::Opaque,
                AlphaMode::Mask { cutoff } => AlphaModeRecord::Mask { cutoff },
                AlphaMode::Blend => AlphaModeRecord::Blend,
            },
            transmission: material.transmission,
            specular: material.gloss.strength,
            shininess: material.gloss.exponent,
            roughness: material.roughness,
            emission: material.emission.0,
            sheen: material.sheen.0,
            normal_scale: material.normal_scale,
            occlusion_strength: material.occlusion_strength,
            is_unlit: material.is_unlit,
            is_single_sided: material.is_single_sided,
            base_map: maps.base,
            emission_map: maps.emission,
            normal_map: maps.normal,
            occlusion_map: maps.occlusion,
            roughness_map: maps.roughness,
            transmission_map: maps.transmission,
        }
    }

    fn map_record(&mut self, map: &Map) -> MapRecord {
        let texture = *self.numbers.entry(Arc::as_ptr(&map.image)).or_insert_with(|| {
            self.images.push(map.image.clone());
            self.images.len() - 1
        });
        let wrap = map.sampler.wrap.map(|wrap| match wrap {
            Wrap::Repeat => WrapRecord::Repeat,
            Wrap::Clamp => WrapRecord::Clamp,
            Wrap::Mirror => WrapRecord::Mirror,
        });
        MapRecord {
            texture,
            wrap,
            is_nearest: map.sampler.is_nearest,
            uses_second_uvs: map.uv_set == UvSet::Second,
            uv_scale: map.uv_scale,
            uv_offset: map.uv_offset,
        }
    }
}

pub fn to_material(record: MaterialRecord, images: &[Arc<Image>]) -> Material {
    let map = |record: Option<MapRecord>| to_map(record?, images);
    let material = Material {
        is_bald: false,
        is_backdrop: false,
        is_marked: false,
        name: record.name,
        colour: record.colour.map(Colour),
        opacity: record.opacity,
        alpha_mode: match record.alpha_mode {
            AlphaModeRecord::Opaque => AlphaMode::Opaque,
            AlphaModeRecord::Mask { cutoff } => AlphaMode::Mask { cutoff },
            AlphaModeRecord::Blend => AlphaMode::Blend,
        },
        transmission: record.transmission,
        gloss: Gloss { strength: record.specular, exponent: record.shininess },
        roughness: record.roughness,
        emission: Colour(record.emission),
        sheen: Colour(record.sheen),
        normal_scale: record.normal_scale,
        occlusion_strength: record.occlusion_strength,
        is_unlit: record.is_unlit,
        is_single_sided: record.is_single_sided,
        maps: Maps {
            base: map(record.base_map),
            emission: map(record.emission_map),
            normal: map(record.normal_map),
            occlusion: map(record.occlusion_map),
            roughness: map(record.roughness_map),
            transmission: map(record.transmission_map),
        },
    };
    material.sanitised()
}

fn to_map(record: MapRecord, images: &[Arc<Image>]) -> Option<Map> {
    let wrap = record.wrap.map(|wrap| match wrap {
        WrapRecord::Repeat => Wrap::Repeat,
        WrapRecord::Clamp => Wrap::Clamp,
        WrapRecord::Mirror => Wrap::Mirror,
    });
    Some(Map {
        image: images.get(record.texture)?.clone(),
        sampler: Sampler { wrap, is_nearest: record.is_nearest },
        uv_set: if record.uses_second_uvs { UvSet::Second } else { UvSet::First },
        uv_scale: record.uv_scale,
        uv_offset: record.uv_offset,
    })
}
