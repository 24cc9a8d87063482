//! Materials, and the textures that the file embeds or names.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use ufbx::{MaterialMap, Scene, ShaderType, Texture, WrapMode};

use crate::asset::{Gloss, Image, Map, Material, Sampler, Wrap};
use crate::formats::common::side_files::SideFiles;
use crate::formats::common::source::Source;
use crate::formats::common::text;
use crate::formats::common::textures::Textures;
use crate::params::Colour;

pub struct Materials<'a> {
    side_files: &'a SideFiles,
    textures: Textures<'a>,
    list: Vec<Material>,
    by_id: FxHashMap<u32, u32>,
    /// Blender writes linear colours, and other programs display ones.
    is_linear: bool,
}

/// As it is written: relative to the model, and then as it was on the author's machine.
fn names(texture: &Texture) -> impl Iterator<Item = String> {
    let written = [&texture.raw_relative_filename, &texture.raw_absolute_filename];
    written.into_iter().filter(|name| !name.is_empty()).map(|name| text::decode(name).into())
}

/// Notes every texture's file, drawn or not, so that no export replaces one.
pub fn find_files(scene: &Scene, side_files: &SideFiles) {
    for name in scene.textures.iter().flat_map(|texture| names(texture)) {
        side_files.find(&name, None);
    }
}

/// Of a layered or a shader's texture, the first that is a file.
fn file_texture(map: &MaterialMap) -> Option<&Texture> {
    map.texture.as_ref()?.file_textures.first().map(|texture| &**texture)
}

/// The name of the UVs that a node's first colour texture is on.
pub fn uv_set_of(node: &ufbx::Node) -> &str {
    node.materials
        .iter()
        .find_map(|material| file_texture(&material.pbr.base_color))
        .map_or("", |texture| &texture.uv_set)
}

fn placed(texture: Option<&Texture>, image: Arc<Image>) -> Map {
    let Some(texture) = texture else { return Map::plain(image) };
    let wrap =
        [texture.wrap_u, texture.wrap_v].map(|mode| if mode == WrapMode::Clamp { Wrap::Clamp } else { Wrap::Repeat });
    let ufbx::Transform { translation, scale, .. } = texture.uv_transform;
    Map {
        sampler: Sampler { wrap, is_nearest: false },
        uv_scale: [scale.x as f32, scale.y as f32],
        uv_offset: [translation.x as f32, translation.y as f32],
        ..Map::plain(image)
    }
}

fn number(map: &MaterialMap) -> Option<f32> {
    map.has_value.then_some(map.value_vec4.x as f32)
}

fn channels(map: &MaterialMap) -> Option<[f32; 3]> {
    let value = map.value_vec4;
    map.has_value.then(|| [value.x, value.y, value.z].map(|channel| channel as f32))
}

impl<'a> Materials<'a> {
    pub fn new(scene: &Scene, source: Source<'a>) -> Self {
        let is_linear = matches!(scene.metadata.exporter, ufbx::Exporter::BlenderBinary | ufbx::Exporter::BlenderAscii);
        let textures = Textures::new(source);
        Self { side_files: source.side_files, textures, list: Vec::new(), by_id: FxHashMap::default(), is_linear }
    }

    pub fn finish(mut self, warnings: &mut Vec<String>) -> Vec<Material> {
        warnings.append(&mut self.textures.warnings);
        self.list
    }

    pub fn index_of(&mut self, given: &ufbx::Material) -> u32 {
        if !self.by_id.contains_key(&given.element.typed_id) {
            let material = self.read(given);
            self.by_id.insert(given.element.typed_id, self.list.len() as u32);
            self.list.push(material);
        }
        self.by_id[&given.element.typed_id]
    }

    /// What [`Textures`] knows a map's image by. Empty if there is none.
    fn name_of(&mut self, map: &MaterialMap) -> String {
        let Some(texture) = file_texture(map) else { return String::new() };
        let first = names(texture).next();
        if texture.uv_transform.rotation.w.abs() < 1.0 - 1e-6 {
            self.textures.warnings.push("the rotation of its textures is not drawn".into());
        }
        if texture.content.is_empty() {
            return self.side_files.best_of(names(texture)).unwrap_or_default();
        }
        let name = first.unwrap_or(format!("embedded {}", texture.element.typed_id));
        self.textures.embed(&name, &texture.content);
        name
    }

    fn colour(&self, map: &MaterialMap, factor: f32) -> Option<Colour> {
        let channels = channels(map)?.map(|channel| channel * factor);
        Some(if self.is_linear { Colour::from_linear(channels) } else { Colour(channels) })
    }

    fn read(&mut self, given: &ufbx::Material) -> Material {
        let (pbr, fbx) = (&given.pbr, &given.fbx);
        let mask_map = [&pbr.opacity, &fbx.transparency_color, &fbx.transparency_factor]
            .into_iter()
            .find(|map| map.texture.is_some());
        let colour_name = self.name_of(&pbr.base_color);
        let mask_name = mask_map.map(|map| self.name_of(map)).unwrap_or_default();
        let base = self.textures.base(&colour_name, &mask_name, None);

        let mut material = Material {
            name: given.element.name.to_string(),
            // A texture takes the colour's place.
            colour: self.colour(&pbr.base_color, 1.0).filter(|_| colour_name.is_empty() || base.image.is_none()),
            opacity: if base.has_mask { 1.0 } else { opacity(given) },
            gloss: gloss(given),
            emission: self
                .colour(&pbr.emission_color, number(&pbr.emission_factor).unwrap_or(1.0))
                .unwrap_or(Colour::BLACK),
            ..Material::default()
        };
        let base_texture = file_texture(&pbr.base_color).or(mask_map.and_then(file_texture));
        material.maps.base = base.image.map(|image| placed(base_texture, image));

        let glow_name = self.name_of(&pbr.emission_color);
        material.maps.emission =
            self.textures.get(&glow_name, None).map(|image| placed(file_texture(&pbr.emission_color), image));
        if !glow_name.is_empty() {
            material.emission = if material.maps.emission.is_some() { Colour::WHITE } else { Colour::BLACK };
        } else {
            // As in the fixed pipeline, the texture multiplies the glow too, and is not washed out by it.
            material.maps.emission.clone_from(&material.maps.base);
        }
        let bump = if pbr.normal_map.texture.is_some() { &pbr.normal_map } else { &fbx.bump };
        let bump_name = self.name_of(bump);
        material.maps.normal =
            self.textures.normal_map(&bump_name, None).map(|image| placed(file_texture(bump), image));
        let occlusion_name = self.name_of(&pbr.ambient_occlusion);
        material.maps.occlusion =
            self.textures.get(&occlusion_name, None).map(|image| placed(file_texture(&pbr.ambient_occlusion), image));

        let undrawn = [
            ("specular", &pbr.specular_color),
            ("roughness", &pbr.roughness),
            ("metalness", &pbr.metalness),
            ("displacement", &pbr.displacement_map),
        ];
        for (kind, _) in undrawn.into_iter().filter(|(_, map)| map.texture.is_some()) {
            self.textures.leave_out(kind, "", None);
        }
        material.with_implied_alpha(base.has_mask)
    }
}

fn is_classic(material: &ufbx::Material) -> bool {
    matches!(material.shader_type, ShaderType::Unknown | ShaderType::FbxLambert | ShaderType::FbxPhong)
}

fn opacity(material: &ufbx::Material) -> f32 {
    let written = material.element.props.props.iter().find(|property| property.name == "Opacity");
    let of_transparency = || {
        let clearness = channels(&material.fbx.transparency_color).map_or(0.0, |[r, g, b]| (r + g + b) / 3.0);
        1.0 - clearness * number(&material.fbx.transparency_factor).unwrap_or(0.0)
    };
    let opacity = match number(&material.pbr.opacity).filter(|_| !is_classic(material)) {
        Some(opacity) => opacity,
        None => written.map_or_else(of_transparency, |property| property.value_vec4.x as f32),
    };
    // Exporters disagree on which way it runs, and none means a model that cannot be seen.
    if opacity <= 0.0 { 1.0 } else { opacity }
}

fn gloss(material: &ufbx::Material) -> Gloss {
    if !is_classic(material) {
        return Gloss::of_roughness(number(&material.pbr.roughness).unwrap_or(1.0));
    }
    let fbx = &material.fbx;
    let brightest = channels(&fbx.specular_color).map_or(0.0, |channels| Colour(channels).brightest_channel());
    Gloss {
        strength: brightest * number(&fbx.specular_factor).unwrap_or(1.0),
        exponent: number(&fbx.specular_exponent).unwrap_or(0.0),
    }
}
