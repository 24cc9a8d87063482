//! Materials. They are read from the JSON itself, so that a fault costs one value and no more.

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::buffers::Buffers;
use super::sections::entries;
use super::textures::{Images, UvSource};
use crate::asset::{AlphaMode, Gloss, Maps, Material};
use crate::formats::common::json::{number, numbers};
use crate::params::Colour;
use crate::progress::Progress;

pub struct Surface {
    pub material: Material,
    /// What its vertices' first and second UVs are made from.
    pub uv_sources: Vec<UvSource>,
}

/// One for each of the file's materials, and then one for primitives that have none. Only the `used` are read.
pub fn read(
    document: &Value,
    used: &FxHashSet<usize>,
    buffers: &Buffers,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Vec<Surface> {
    let listed = entries(document, "materials");
    let in_use = || listed.iter().enumerate().filter(|(index, _)| used.contains(index));
    let references = in_use().flat_map(|(_, keys)| Keys(keys).texture_references());
    let images = Images::decode(document, references, buffers, progress, warnings);
    let plain = || Surface {
        material: Material { is_single_sided: true, ..Material::default() },
        uv_sources: vec![UvSource::of(&Value::Null)],
    };
    let mut surfaces: Vec<Surface> = (0..=listed.len()).map(|_| plain()).collect();
    for (index, keys) in in_use() {
        surfaces[index] = Keys(keys).to_surface(index, &images, warnings);
    }
    surfaces
}

#[derive(Clone, Copy)]
struct Keys<'a>(&'a Value);

impl<'a> Keys<'a> {
    fn extension(self, name: &str) -> &'a Value {
        &self.0["extensions"][name]
    }

    fn metal(self) -> &'a Value {
        &self.0["pbrMetallicRoughness"]
    }

    /// The older way to describe a surface, which stands in for `metal`.
    fn glossy(self) -> Option<&'a Value> {
        Some(self.extension("KHR_materials_pbrSpecularGlossiness")).filter(|keys| keys.is_object())
    }

    fn is_unlit(self) -> bool {
        self.extension("KHR_materials_unlit").is_object()
    }

    /// In the order of [`Maps`]. One that is missing, or has no effect, is `Null`.
    fn texture_references(self) -> [&'a Value; 6] {
        let only_if =
            |counts: bool, reference: &'a Value| if counts && !self.is_unlit() { reference } else { &Value::Null };
        [
            self.glossy().map_or(&self.metal()["baseColorTexture"], |glossy| &glossy["diffuseTexture"]),
            only_if(self.emission() != Colour::BLACK, &self.0["emissiveTexture"]),
            only_if(true, &self.0["normalTexture"]),
            only_if(true, &self.0["occlusionTexture"]),
            only_if(self.glossy().is_none(), &self.metal()["metallicRoughnessTexture"]),
            only_if(self.transmission() > 0.0, &self.extension("KHR_materials_transmission")["transmissionTexture"]),
        ]
    }

    fn emission(self) -> Colour {
        let strength = number(&self.extension("KHR_materials_emissive_strength")["emissiveStrength"]).unwrap_or(1.0);
        let factor = numbers(&self.0["emissiveFactor"]).filter(|_| !self.is_unlit()).unwrap_or([0.0; 3]);
        Colour::from_linear(factor.map(|channel| channel * strength))
    }

    fn transmission(self) -> f32 {
        number(&self.extension("KHR_materials_transmission")["transmissionFactor"]).unwrap_or(0.0)
    }

    fn roughness(self) -> f32 {
        /// Stands in for a glossiness texture.
        const USUAL_GLOSSINESS: f32 = 0.5;
        let Some(glossy) = self.glossy() else { return number(&self.metal()["roughnessFactor"]).unwrap_or(1.0) };
        let of_texture = if glossy["specularGlossinessTexture"].is_object() { USUAL_GLOSSINESS } else { 1.0 };
        1.0 - number(&glossy["glossinessFactor"]).unwrap_or(1.0) * of_texture
    }

    fn alpha_mode(self) -> AlphaMode {
        match self.0["alphaMode"].as_str() {
            Some("MASK") => AlphaMode::Mask { cutoff: number(&self.0["alphaCutoff"]).unwrap_or(0.5) },
            Some("BLEND") => AlphaMode::Blend,
            _ => AlphaMode::Opaque,
        }
    }

    fn to_surface(self, index: usize, images: &Images, warnings: &mut Vec<String>) -> Surface {
        let references = self.texture_references();
        let [base_reference, emission_reference, ..] = references;
        let mut uv_sources = vec![UvSource::of(base_reference)];
        let maps = Maps::from(references.map(|reference| images.map(reference, &mut uv_sources, warnings)));

        let sheen = self.extension("KHR_materials_sheen");
        let undrawn =
            [(sheen, "sheenColorTexture"), (self.glossy().unwrap_or(&Value::Null), "specularGlossinessTexture")];
        for (_, name) in undrawn.into_iter().filter(|(keys, name)| keys[name].is_object()) {
            warnings.push(format!("a material's {name} is not drawn"));
        }

        let factor = self.glossy().map_or(&self.metal()["baseColorFactor"], |glossy| &glossy["diffuseFactor"]);
        let [r, g, b, opacity] = numbers(factor).unwrap_or([1.0; 4]);
        let mean_roughness = self.roughness() * maps.roughness.as_ref().map_or(1.0, |map| map.image.mean[1]);
        // Without the texture that says where, all of it would glow.
        let has_lost_its_glow = emission_reference.is_object() && maps.emission.is_none();
        let material = Material {
            is_bald: false,
            is_backdrop: false,
            is_marked: false,
            name: self.0["name"].as_str().map_or(format!("material {index}"), Into::into),
            colour: Some(Colour::from_linear([r, g, b])),
            opacity,
            alpha_mode: self.alpha_mode(),
            transmission: self.transmission(),
            gloss: Gloss::of_roughness(mean_roughness),
            roughness: self.roughness(),
            emission: if has_lost_its_glow { Colour::BLACK } else { self.emission() },
            sheen: numbers(&sheen["sheenColorFactor"]).map_or(Colour::BLACK, Colour::from_linear),
            normal_scale: number(&self.0["normalTexture"]["scale"]).unwrap_or(1.0),
            occlusion_strength: number(&self.0["occlusionTexture"]["strength"]).unwrap_or(1.0),
            is_unlit: self.is_unlit(),
            is_single_sided: self.0["doubleSided"] != true,
            maps,
        };
        Surface { material, uv_sources }
    }
}
