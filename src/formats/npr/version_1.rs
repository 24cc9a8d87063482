//! Version 1 held one still mesh, and materials with one texture. Its parts and volume are worked out on opening.

use std::sync::Arc;

use super::container::ListReader;
use super::records::FactsRecord;
use super::shared::{SharedLists, read_header, to_facts};
use crate::asset::{Gloss, Image, Map, Maps, Material, Rig};
use crate::formats::error::Cause;
use crate::geometry::Bounds;
use crate::mesh::{Facts, Model, Normalising, Parts, Sides, Submesh};
use crate::params::Colour;

#[derive(serde::Deserialize)]
struct Header {
    /// With no volume or unit.
    facts: FactsRecord,
    is_z_up: bool,
    field_radius: f32,
    texture_count: usize,
    #[serde(rename = "parts")]
    submeshes: Vec<SubmeshRecord>,
}

#[derive(serde::Deserialize)]
struct SubmeshRecord {
    triangle_count: u32,
    name: String,
    colour: Option<[f32; 3]>,
    opacity: f32,
    specular: f32,
    shininess: f32,
    texture: Option<usize>,
    uv_scale: [f32; 2],
    uv_offset: [f32; 2],
}

pub fn read(name: &str, lists: &mut ListReader) -> Result<Model, Cause> {
    let header: Header = read_header(lists)?;
    let mut shared = SharedLists::read(lists, header.field_radius, header.texture_count)?;
    let images: Vec<_> = shared.images.drain(..).map(Image::without_padding).collect();
    for (material, record) in header.submeshes.into_iter().enumerate() {
        let start = shared.mesh.submeshes.last().map_or(0, |last| last.triangles.end);
        let triangles = start..start + record.triangle_count as usize;
        shared.mesh.submeshes.push(Submesh { triangles, material, sides: Sides::Both });
        shared.mesh.materials.push(to_material(record, &images));
    }
    // It does not say which normals were computed, so all stay as they are.
    shared.mesh.has_computed_normals = vec![false; shared.mesh.triangles.len()];
    let mesh = shared.into_mesh()?;
    let facts = to_facts(header.facts);
    let normalising = Normalising::between(facts.bounds, Bounds::of(&mesh.positions));
    Ok(Model {
        name: name.into(),
        parts: Parts::pieces_of(&mesh, normalising),
        facts: Facts {
            volume: mesh.volume(&Default::default()).map(|volume| volume * normalising.radius.powi(3)),
            ..facts
        },
        mesh: mesh.into(),
        facings: Default::default(),
        motion: Default::default(),
        rig: Arc::new(Rig::showing_each_mesh(1)),
        sources: Vec::new(),
        normalising,
        is_z_up: header.is_z_up,
        faces_back: false,
        files: Vec::new(),
        scan: None,
        arranged: None,
    })
}

fn to_material(record: SubmeshRecord, images: &[Arc<Image>]) -> Material {
    let image = record.texture.and_then(|index| images.get(index).cloned());
    let base = image.map(|image| Map { uv_scale: record.uv_scale, uv_offset: record.uv_offset, ..Map::plain(image) });
    let material = Material {
        name: record.name,
        colour: record.colour.map(Colour),
        opacity: record.opacity,
        gloss: Gloss { strength: record.specular, exponent: record.shininess },
        maps: Maps { base, ..Maps::default() },
        ..Material::default()
    };
    let mut material = material.with_implied_alpha(false).sanitised();
    material.drop_idle_alpha(u8::MAX);
    material
}
