//! What a triangle's property or filament makes of it: a material, and colours or UVs at its corners.

use rustc_hash::FxHashMap;

use super::document::{Document, Group, Id, Property, Rgba};
use super::slicers::Project;
use crate::asset::{Face, Image, Map, Material, Sampler};
use crate::formats::common::source::Source;
use crate::formats::common::textures::Textures;
use crate::formats::common::vertices::Attributes;
use crate::params::Colour;

pub struct Finish {
    pub material: u32,
    pub corners: [Attributes; 3],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Base {
        document: usize,
        group: Id,
        index: u32,
    },
    /// The corners hold the colours.
    Painted,
    /// Over a layer of that colour.
    Texture {
        document: usize,
        texture: Id,
        ground: Rgba,
    },
    Filament(u8),
}

pub struct Materials<'a> {
    documents: &'a [Document],
    project: &'a Project,
    textures: Textures<'a>,
    list: Vec<Material>,
    indices: FxHashMap<Key, u32>,
    has_lost_properties: bool,
}

const WHITE: Rgba = [255; 4];

impl<'a> Materials<'a> {
    pub fn new(documents: &'a [Document], project: &'a Project, source: Source<'a>) -> Self {
        let textures = Textures::new(source);
        Self {
            documents,
            project,
            textures,
            list: Vec::new(),
            indices: FxHashMap::default(),
            has_lost_properties: false,
        }
    }

    pub fn finish(mut self, warnings: &mut Vec<String>) -> Vec<Material> {
        warnings.append(&mut self.textures.warnings);
        warnings.extend(self.has_lost_properties.then(|| "some triangles use colours that the file lacks".into()));
        self.list
    }

    pub fn finish_of(&mut self, document: usize, property: Option<Property>, filament: Option<u8>) -> Finish {
        let mut corners = [Attributes::default(); 3];
        let of_property = property.and_then(|property| self.key_of(document, property, WHITE, &mut corners));
        self.has_lost_properties |= property.is_some() && of_property.is_none();
        let of_filament = (!self.project.filaments.is_empty()).then(|| Key::Filament(filament.unwrap_or(1)));
        let material = of_property.or(of_filament).map_or(Face::NO_MATERIAL, |key| self.index_of(key));
        Finish { material, corners }
    }

    fn key_of(&self, document: usize, property: Property, ground: Rgba, corners: &mut [Attributes; 3]) -> Option<Key> {
        let Property { group, indices } = property;
        let mut each = corners.iter_mut().zip(indices.map(|index| index as usize));
        match self.documents[document].groups.get(&group)? {
            Group::Materials(materials) => {
                materials.get(indices[0] as usize).map(|_| Key::Base { document, group, index: indices[0] })
            }
            Group::Colours(colours) => {
                // A lone layer is printed solid, whatever its alpha.
                let solid = |&[r, g, b, _]: &Rgba| [r, g, b, 255];
                each.try_for_each(|(corner, index)| {
                    colours.get(index).map(|colour| corner.colour = Some(solid(colour)))
                })?;
                Some(Key::Painted)
            }
            Group::Uvs { texture, uvs } => {
                each.try_for_each(|(corner, index)| uvs.get(index).map(|&uv| corner.uv = Some(uv)))?;
                Some(Key::Texture { document, texture: *texture, ground })
            }
            Group::Layers { groups, entries } => {
                let entries = [0, 1, 2].map(|k| entries.get(indices[k] as usize));
                let layer = |layer: usize| {
                    let index =
                        |entry: Option<&Vec<u32>>| entry.and_then(|entry| entry.get(layer)).copied().unwrap_or(0);
                    let is_plain =
                        !matches!(self.documents[document].groups.get(groups.get(layer)?)?, Group::Layers { .. });
                    is_plain.then(|| Property { group: groups[layer], indices: entries.map(index) })
                };
                let top = groups.len().checked_sub(1)?;
                let below = top.checked_sub(1).and_then(layer).and_then(|below| self.colour_of(document, below));
                self.key_of(document, layer(top)?, below.unwrap_or(WHITE), corners)
            }
        }
    }

    fn colour_of(&self, document: usize, property: Property) -> Option<Rgba> {
        let index = property.indices[0] as usize;
        match self.documents[document].groups.get(&property.group)? {
            Group::Materials(materials) => materials.get(index)?.colour,
            Group::Colours(colours) => colours.get(index).copied(),
            _ => None,
        }
    }

    fn index_of(&mut self, key: Key) -> u32 {
        /// Each ground makes a copy of its texture, so a file with many has them all white.
        const MOST_FOR_GROUNDS: usize = 32;
        if let Some(&index) = self.indices.get(&key) {
            return index;
        }
        if let Key::Texture { document, texture, ground } = key
            && ground != WHITE
            && self.list.len() >= MOST_FOR_GROUNDS
        {
            return self.index_of(Key::Texture { document, texture, ground: WHITE });
        }
        let material = self.material(key).unwrap_or_default();
        self.list.push(material);
        *self.indices.entry(key).or_insert(self.list.len() as u32 - 1)
    }

    fn material(&mut self, key: Key) -> Option<Material> {
        let coloured = |name: String, colour: Option<Rgba>| {
            let channels = colour.map(|colour| colour.map(|byte| f32::from(byte) / 255.0));
            // Some programs write 0 for solid.
            let opacity = channels.map(|[.., alpha]| alpha).filter(|&alpha| alpha > 0.0).unwrap_or(1.0);
            let colour = channels.map(|[r, g, b, _]| Colour([r, g, b]));
            Material { name, colour, opacity, ..Material::default() }.with_implied_alpha(false)
        };
        Some(match key {
            Key::Painted => coloured(String::new(), Some(WHITE)),
            Key::Filament(number) => {
                coloured(format!("filament {number}"), *self.project.filaments.get(usize::from(number) - 1)?)
            }
            Key::Base { document, group, index } => {
                let Group::Materials(materials) = &self.documents[document].groups[&group] else { return None };
                coloured(materials[index as usize].name.clone(), materials[index as usize].colour)
            }
            Key::Texture { document, texture, ground } => {
                let texture = self.documents[document].textures.get(&texture)?;
                let mut image = self.textures.get(&texture.path, None)?;
                if image.least_alpha < 255 {
                    let mut pixels =
                        image::RgbaImage::from_pixel(image.pixels.width(), image.pixels.height(), ground.into());
                    image::imageops::overlay(&mut pixels, &image.pixels, 0, 0);
                    image = Image::new(pixels);
                }
                let mut material = Material::default();
                let sampler = Sampler { wrap: texture.wrap, is_nearest: texture.is_nearest };
                material.maps.base = Some(Map { sampler, ..Map::plain(image) });
                material
            }
        })
    }
}
