//! glTF 2 and GLB, in the rest pose.
//!
//! The `gltf` crate's types are read a section at a time, and every index is checked here. Its own loader refuses a
//! whole file for a fault in a part that we never use, and can panic on a damaged one.

mod data;
mod materials;
mod nodes;
mod primitives;

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::bytes::Bytes;
use super::{Cause, SideFiles, json, text};
use crate::mesh::Soup;
use data::Data;

pub const MAGIC: &[u8] = b"glTF";

/// Beginnings of the names of extensions that are read, or that change nothing in a drawing.
const HARMLESS: [&str; 5] =
    ["KHR_materials_", "KHR_texture_transform", "KHR_mesh_quantization", "KHR_lights_", "KHR_xmp"];

fn invalid(what: impl Into<String>) -> Cause {
    Cause::Unsupported(what.into())
}

fn section<T: DeserializeOwned>(document: &Value, name: &str) -> Result<Vec<T>, Cause> {
    let entry = |(index, value): (usize, &Value)| {
        T::deserialize(value)
            .map_err(|error| invalid(format!("{name}[{index}]: {}", text::excerpt_of(&error.to_string(), 160))))
    };
    document[name].as_array().into_iter().flatten().enumerate().map(entry).collect()
}

fn at<'a, T>(list: &'a [T], index: usize, what: &str) -> Result<&'a T, Cause> {
    list.get(index).ok_or_else(|| invalid(format!("{what} {index} is used, but the file has {}", list.len())))
}

pub fn read_binary(file: &[u8], side_files: &SideFiles) -> Result<Soup, Cause> {
    let bytes = &mut Bytes::new(file);
    let [magic, version, _]: [u32; 3] = bytes.value("its header")?;
    if magic.to_le_bytes() != MAGIC {
        return Err(invalid("it does not begin with glTF, as a GLB file does"));
    } else if version != 2 {
        return Err(invalid(format!("it is glTF version {version}, and only 2 is read")));
    }
    let (mut document, mut binary) = (None, None);
    while bytes.rest().len() >= 8 && binary.is_none() {
        let [length, kind]: [u32; 2] = bytes.value("a chunk")?;
        let chunk = bytes.take(length as usize, &format!("a chunk of {length} bytes"))?;
        match &kind.to_le_bytes() {
            b"JSON" => document = Some(json::parse(&text::decode(chunk))?),
            b"BIN\0" => binary = Some(chunk),
            _ => {}
        }
    }
    read(document.ok_or_else(|| invalid("it has no JSON chunk"))?, binary, side_files)
}

pub fn read(document: Value, binary: Option<&[u8]>, side_files: &SideFiles) -> Result<Soup, Cause> {
    if let Some(version) = document["asset"]["version"].as_str().filter(|version| !version.starts_with('2')) {
        return Err(invalid(format!("it is glTF version {}, and only 2 is read", text::excerpt(version))));
    }
    let mut required = document["extensionsRequired"].as_array().into_iter().flatten().filter_map(Value::as_str);
    if let Some(name) = required.find(|name| !HARMLESS.iter().any(|start| name.starts_with(start))) {
        return Err(invalid(format!(
            "it requires the extension {}, which Meshink lacks; export it without",
            text::excerpt(name)
        )));
    }
    let data = Data::new(&document, binary, side_files)?;
    let meshes: Vec<gltf::json::Mesh> = section(&document, "meshes")?;
    let counts = meshes.iter().map(|mesh| primitives::triangle_count(mesh, &data)).collect::<Result<Vec<_>, _>>()?;
    let tree = nodes::Tree::new(&document, &counts)?;

    let mut soup = Soup::for_triangles(tree.triangle_count)?;
    let surfaces = materials::read(&document, &data, &mut soup.warnings);
    let mut positions = Vec::new();
    for (mesh, transforms) in
        meshes.iter().zip(tree.instances(meshes.len())).filter(|(_, transforms)| !transforms.is_empty())
    {
        for primitive in &mesh.primitives {
            let surface = primitive.material.and_then(|index| surfaces.get(index.value()));
            let Some(shape) = primitives::Shape::read(primitive, surface, &data, &mut soup.warnings)? else { continue };
            transforms.iter().for_each(|transform| shape.add_to(&mut soup, &mut positions, transform));
        }
    }
    soup.materials = surfaces.into_iter().map(|surface| surface.material).collect();
    Ok(soup.placed_at(positions))
}
