//! Base colour and its texture. They are read from the JSON itself, so that a fault costs one value and no more.

use std::sync::Arc;

use image::RgbaImage;
use nalgebra::{Rotation2, Vector2};
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::data::Data;
use super::invalid;
use crate::formats::json::{number, numbers};
use crate::formats::text::excerpt_of;
use crate::formats::{Cause, images};
use crate::mesh::Material;
use crate::params::Colour;

pub struct Surface {
    pub material: Material,
    pub uv_set: u32,
    /// Of KHR_texture_transform.
    scale: Vector2<f32>,
    rotation: Rotation2<f32>,
    offset: Vector2<f32>,
}

impl Surface {
    /// glTF counts v from the top.
    pub fn place(&self, uv: [f64; 2]) -> [f32; 2] {
        let placed = self.rotation * Vector2::from(uv).cast().component_mul(&self.scale) + self.offset;
        [placed.x, 1.0 - placed.y]
    }
}

pub fn read(document: &Value, data: &Data, warnings: &mut Vec<String>) -> Vec<Surface> {
    let mut decoded: FxHashMap<(usize, bool), Option<Arc<RgbaImage>>> = FxHashMap::default();
    let surface = |(index, keys): (usize, &Value)| {
        let (metal, glossy) =
            (&keys["pbrMetallicRoughness"], &keys["extensions"]["KHR_materials_pbrSpecularGlossiness"]);
        let [factor, info] = if glossy.is_object() {
            [&glossy["diffuseFactor"], &glossy["diffuseTexture"]]
        } else {
            [&metal["baseColorFactor"], &metal["baseColorTexture"]]
        };
        let is_opaque = !matches!(keys["alphaMode"].as_str(), Some("MASK" | "BLEND"));
        let source =
            info["index"].as_u64().and_then(|texture| document["textures"][texture as usize]["source"].as_u64());
        let texture = source.map(|source| source as usize).and_then(|source| {
            let image = &document["images"][source];
            let name = image["uri"]
                .as_str()
                .filter(|uri| !uri.starts_with("data:"))
                .map_or(source.to_string(), |uri| excerpt_of(uri, 200));
            let warn = |cause| warnings.push(format!("texture {name} cannot be read: {cause}"));
            decoded
                .entry((source, is_opaque))
                .or_insert_with(|| decode(image, data, is_opaque).map_err(warn).ok())
                .clone()
        });

        let given: Option<[f32; 4]> = numbers(factor);
        let [r, g, b, alpha] = given.unwrap_or([1.0; 4]);
        let smoothness = 1.0 - number(&metal["roughnessFactor"]).unwrap_or(1.0).clamp(0.0, 1.0);
        let material = Material {
            name: keys["name"].as_str().map_or(format!("material {index}"), Into::into),
            colour: Some(Colour::from_linear([r, g, b])),
            opacity: if keys["alphaMode"] == "BLEND" { alpha } else { 1.0 },
            specular: 0.6 * smoothness,
            shininess: 8.0 + 200.0 * smoothness * smoothness,
            texture,
            ..Material::default()
        };
        let placing = &info["extensions"]["KHR_texture_transform"];
        Surface {
            material,
            uv_set: placing["texCoord"].as_u64().or(info["texCoord"].as_u64()).unwrap_or(0) as u32,
            scale: numbers(&placing["scale"]).unwrap_or([1.0; 2]).into(),
            rotation: Rotation2::new(-number(&placing["rotation"]).unwrap_or(0.0)),
            offset: numbers(&placing["offset"]).unwrap_or([0.0; 2]).into(),
        }
    };
    document["materials"].as_array().into_iter().flatten().enumerate().map(surface).collect()
}

fn decode(image: &Value, data: &Data, is_opaque: bool) -> Result<Arc<RgbaImage>, Cause> {
    let mut decoded = match (image["uri"].as_str(), image["bufferView"].as_u64()) {
        (Some(uri), _) => images::decode(&data.fetch(uri)?)?,
        (None, Some(view)) => images::decode(data.view(view as usize)?)?,
        (None, None) => return Err(invalid("it has no data")),
    };
    if is_opaque {
        decoded.pixels_mut().for_each(|pixel| pixel[3] = 255);
    }
    Ok(Arc::new(decoded))
}
