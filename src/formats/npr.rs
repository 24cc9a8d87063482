//! Our own format: a cleaned-up model with its materials, textures and analysis. `docs/formats.md` has the layout.
//!
//! Users keep these files. A change to any type that is written here needs a new version, and a reader for the old.

use std::io::{self, Write};
use std::sync::Arc;

use bytemuck::Pod;
use image::RgbaImage;
use image::codecs::png::PngEncoder;
use serde::{Deserialize, Serialize};

use super::bytes::Bytes;
use super::{Cause, images};
use crate::mesh::hatching::Hatching;
use crate::mesh::{Facts, Material, Model, Part, Stored};
use crate::params::Colour;

/// The first byte and the line ends show a file that was mangled as text.
pub const MAGIC: &[u8; 8] = b"\x89NPR\r\n\x1a\n";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Header {
    facts: Facts,
    is_z_up: bool,
    field_radius: f32,
    texture_count: usize,
    parts: Vec<PartRecord>,
}

#[derive(Serialize, Deserialize)]
struct PartRecord {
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

pub fn write(model: &Model, hatching: &Hatching, out: &mut dyn Write) -> io::Result<()> {
    let mut textures: Vec<&Arc<RgbaImage>> = Vec::new();
    let mut parts = Vec::new();
    for Part { material, triangles } in &model.parts {
        let texture = material.texture.as_ref().map(|image| {
            textures.iter().position(|known| Arc::ptr_eq(known, image)).unwrap_or_else(|| {
                textures.push(image);
                textures.len() - 1
            })
        });
        let Material { opacity, specular, shininess, uv_scale, uv_offset, .. } = *material;
        let (name, colour) = (material.name.clone(), material.colour.map(|colour| colour.0));
        let triangle_count = triangles.len() as u32;
        parts.push(PartRecord {
            triangle_count,
            name,
            colour,
            opacity,
            specular,
            shininess,
            texture,
            uv_scale,
            uv_offset,
        });
    }
    let header = Header {
        facts: model.facts.clone(),
        is_z_up: model.is_z_up,
        field_radius: hatching.radius,
        texture_count: textures.len(),
        parts,
    };

    let mut body = Vec::new();
    push(&mut body, &serde_json::to_vec(&header)?);
    push(&mut body, &model.positions);
    push(&mut body, &model.triangles);
    push(&mut body, &model.polygons);
    push(&mut body, &model.vertices);
    push(&mut body, &model.shaded_triangles);
    push(&mut body, &hatching.directions);
    push(&mut body, &hatching.vertices);
    push(&mut body, &hatching.triangles);
    for texture in textures {
        let mut png = Vec::new();
        texture.write_with_encoder(PngEncoder::new(&mut png)).map_err(io::Error::other)?;
        push(&mut body, &png);
    }
    if body.len() as u64 + 24 > crate::limits::FILE_BYTES {
        return Err(io::Error::other("it would be over the 2 GiB that a model file may have"));
    }
    let [version, checksum] = [VERSION, crc32fast::hash(&body)].map(u32::to_le_bytes);
    [&MAGIC[..], &version, &checksum, &(body.len() as u64).to_le_bytes(), &body]
        .iter()
        .try_for_each(|piece| out.write_all(piece))
}

fn push<T: Pod>(body: &mut Vec<u8>, items: &[T]) {
    body.extend((items.len() as u32).to_le_bytes());
    body.extend_from_slice(bytemuck::cast_slice(items));
}

fn list<T: Pod>(bytes: &mut Bytes, what: &str) -> Result<Vec<T>, Cause> {
    let count: u32 = bytes.value(what)?;
    bytes.values(count as usize, what)
}

pub fn read(name: &str, file: &[u8]) -> Result<Model, Cause> {
    let corrupt = |why: &str| Cause::Unsupported(format!("the file is corrupt: {why}"));
    let bytes = &mut Bytes::new(file);
    if bytes.take(MAGIC.len(), "its header")? != MAGIC {
        return Err(Cause::Unsupported("it does not begin as an .npr file does".into()));
    }
    let [version, checksum]: [u32; 2] = bytes.value("its header")?;
    if version > VERSION {
        return Err(Cause::Newer { version: version.into(), known: VERSION.into() });
    }
    let (length, present) = (bytes.value::<u64>("its header")?, bytes.rest().len() as u64);
    if present < length {
        return Err(Cause::Unsupported(format!("the file is truncated: it has {present} of {length} bytes")));
    } else if version == 0 || present > length || crc32fast::hash(bytes.rest()) != checksum {
        return Err(corrupt("its checksum does not match"));
    }

    let header: Header =
        serde_json::from_slice(&list::<u8>(bytes, "header bytes")?).map_err(|error| corrupt(&error.to_string()))?;
    let mut stored = Stored {
        positions: list(bytes, "positions")?,
        triangles: list(bytes, "triangles")?,
        polygons: list(bytes, "polygons")?,
        vertices: list(bytes, "vertices")?,
        shaded_triangles: list(bytes, "triangles")?,
        parts: Vec::new(),
        facts: header.facts,
        is_z_up: header.is_z_up,
    };
    let radius = header.field_radius;
    let hatching = Hatching {
        radius,
        directions: list(bytes, "directions")?,
        vertices: list(bytes, "vertices")?,
        triangles: list(bytes, "triangles")?,
    };
    let textures =
        (0..header.texture_count).map(|_| images::decode(&list::<u8>(bytes, "texture bytes")?).map(Arc::new));
    let textures: Vec<_> = textures.collect::<Result<_, _>>()?;
    for PartRecord { triangle_count, name, colour, opacity, specular, shininess, texture, uv_scale, uv_offset } in
        header.parts
    {
        let start = stored.parts.last().map_or(0, |part| part.triangles.end);
        let (colour, texture) = (colour.map(Colour), texture.and_then(|index| textures.get(index).cloned()));
        let material = Material { name, colour, opacity, specular, shininess, texture, uv_scale, uv_offset };
        stored.parts.push(Part { material, triangles: start..start + triangle_count as usize });
    }

    let model = stored
        .into_model(name.into())
        .filter(|model| hatching.fits(model))
        .ok_or_else(|| corrupt("its parts do not fit together"))?;
    model.adopt_hatching(hatching);
    Ok(model)
}
