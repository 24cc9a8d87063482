//! What is done about each extension that a file declares.

use std::collections::BTreeSet;

use serde_json::Value;

use super::sections::entries;
use crate::formats::common::text::{excerpt, excerpt_of};
use crate::formats::error::{Cause, invalid};

const DRAWN: [&str; 10] = [
    "EXT_mesh_gpu_instancing",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_variants",
    "KHR_mesh_quantization",
    "KHR_node_visibility",
    "KHR_texture_transform",
];
/// The rest are the beginnings of names. These hold only facts about the model, or behaviour.
const NOT_VISUAL: [&str; 7] = [
    "KHR_xmp",
    "KHR_animation_pointer",
    "KHR_interactivity",
    "VRMC_vrm",
    "VRMC_springBone",
    "VRMC_node_constraint",
    "MSFT_lod",
];
/// If an image cannot be decoded, it has a warning of its own.
const IMAGE_FORMATS: [&str; 3] = ["KHR_texture_basisu", "EXT_texture_", "MSFT_texture_dds"];
const COMPRESSION: [&str; 3] = ["KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression"];
/// The shape is right without them.
const APPEARANCE: [&str; 3] = ["KHR_materials_", "KHR_lights_", "VRM"];

fn is_among(name: &str, beginnings: &[&str]) -> bool {
    beginnings.iter().any(|beginning| name.starts_with(beginning))
}

fn costs_nothing(name: &str) -> bool {
    DRAWN.contains(&name)
        || is_among(name, &NOT_VISUAL)
        || is_among(name, &IMAGE_FORMATS)
        || COMPRESSION.contains(&name)
}

pub fn check_required(document: &Value) -> Result<(), Cause> {
    let mut required = entries(document, "extensionsRequired").iter().filter_map(Value::as_str);
    match required.find(|name| !costs_nothing(name) && !is_among(name, &APPEARANCE)) {
        Some(name) => {
            Err(invalid(format!("it requires the extension {}, which Meshink lacks; export it without", excerpt(name))))
        }
        None => Ok(()),
    }
}

/// Names those that would change the picture, and are not drawn.
pub fn warning(document: &Value) -> Option<String> {
    let declared = ["extensionsUsed", "extensionsRequired"].into_iter().flat_map(|list| entries(document, list));
    // Materials are searched too, since some exporters declare nothing.
    let on_materials = entries(document, "materials").iter().filter_map(|material| material["extensions"].as_object());
    let names = declared.filter_map(Value::as_str).chain(on_materials.flat_map(|keys| keys.keys().map(String::as_str)));
    let undrawn: BTreeSet<&str> = names.filter(|name| !costs_nothing(name)).collect();
    let list = Vec::from_iter(undrawn).join(", ");
    (!list.is_empty()).then(|| format!("these extensions are not drawn: {}", excerpt_of(&list, 600)))
}
