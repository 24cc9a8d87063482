//! MilkShape 3D binary, versions 3 and 4, in its rest pose.

use bytemuck::{Pod, Zeroable};

use crate::asset::{Asset, Corner, Face, Gloss, Map, Maps, Material, Soup};
use crate::formats::common::bytes::Bytes;
use crate::formats::common::source::Source;
use crate::formats::common::text;
use crate::formats::common::textures::Textures;
use crate::formats::error::Cause;
use crate::geometry::Vector;
use crate::params::Colour;

const MAGIC: &[u8] = b"MS3D000000";

#[repr(C, packed)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct VertexRecord {
    flags: u8,
    position: [f32; 3],
    joint: i8,
    references: u8,
}

#[repr(C, packed)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct TriangleRecord {
    flags: u16,
    vertices: [u16; 3],
    normals: [[f32; 3]; 3],
    s: [f32; 3],
    /// 0 is the top of the image.
    t: [f32; 3],
    smoothing: u8,
    group: u8,
}

#[repr(C, packed)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct MaterialRecord {
    name: [u8; 32],
    ambient: [f32; 4],
    diffuse: [f32; 4],
    specular: [f32; 4],
    emissive: [f32; 4],
    shininess: f32,
    opacity: f32,
    mode: u8,
    texture: [u8; 128],
    alpha_map: [u8; 128],
}

fn counted<T: Pod>(bytes: &mut Bytes, what: &str) -> Result<Vec<T>, Cause> {
    let count: u16 = bytes.value(&format!("its number of {what}"))?;
    bytes.values(count.into(), what)
}

fn string(field: &[u8]) -> String {
    text::decode(field.split(|&byte| byte == 0).next().unwrap_or_default()).into()
}

pub fn recognises(source: Source) -> bool {
    source.bytes.starts_with(MAGIC)
}

pub fn read(source: Source) -> Result<Asset, Cause> {
    let bytes = &mut Bytes::new(source.bytes);
    if bytes.take(MAGIC.len(), "its header")? != MAGIC {
        return Err(Cause::Unsupported("it does not begin with MS3D000000, as a MilkShape file does".into()));
    }
    let version: i32 = bytes.value("its header")?;
    if !(3..=4).contains(&version) {
        return Err(Cause::Unsupported(format!("it is MilkShape version {version}, and only 3 and 4 are known")));
    }
    let vertices: Vec<VertexRecord> = counted(bytes, "vertices")?;
    let triangles_at = bytes.offset + 2;
    let triangles: Vec<TriangleRecord> = counted(bytes, "triangles")?;

    let mut soup =
        Soup { positions: vertices.iter().map(|vertex| vertex.position.into()).collect(), ..Soup::default() };
    let group_count: u16 = bytes.value("its number of groups")?;
    let mut faces = vec![Face { group: group_count.into(), ..Face::of_material(Face::NO_MATERIAL) }; triangles.len()];
    for group in 0..group_count.into() {
        let name = string(&bytes.take(33, "a group's name")?[1..]);
        soup.groups.push(if name.is_empty() { format!("group {group}") } else { name });
        let members: Vec<u16> = counted(bytes, "triangles of a group")?;
        let material = u32::try_from(bytes.value::<i8>("a group")?).unwrap_or(Face::NO_MATERIAL);
        for member in members {
            let fault = || bytes.fault(format!("a group lists triangle {member} of {}", triangles.len()));
            *faces.get_mut(usize::from(member)).ok_or_else(fault)? = Face { group, ..Face::of_material(material) };
        }
    }
    soup.groups.push("ungrouped".into());

    for (number, (triangle, face)) in triangles.iter().zip(faces).enumerate() {
        let TriangleRecord { vertices: corners, normals, s, t, .. } = *triangle;
        if let Some(index) = corners.into_iter().find(|&index| usize::from(index) >= vertices.len()) {
            let fault = format!("a triangle uses vertex {index}, but the file has {}", vertices.len());
            return Err(Cause::AtOffset { offset: triangles_at + number * size_of::<TriangleRecord>(), fault });
        }
        let first = soup.uvs.len() as u32;
        soup.uvs.extend((0..3).map(|k| [s[k], 1.0 - t[k]]));
        soup.normals.extend(normals.map(Vector::from));
        soup.push_face(
            (first..).zip(corners).map(|(at, index)| Corner { position: index.into(), uv: at, normal: at }),
            face,
        );
    }

    let mut textures = Textures::new(source);
    let records = counted::<MaterialRecord>(bytes, "materials");
    let records = records.map_err(|cause| textures.warnings.push(format!("its materials are lost: {cause}")));
    let materials = records.into_iter().flatten().map(|record| to_material(record, &mut textures)).collect();
    Ok(Asset::of_one_mesh(soup, materials, textures.warnings))
}

fn to_material(record: MaterialRecord, textures: &mut Textures) -> Material {
    let colour = |[r, g, b, _]: [f32; 4]| Colour([r, g, b]);
    let base = textures.base(&string(&record.texture), &string(&record.alpha_map), None);
    let base_map = base.image.map(Map::plain);
    let material = Material {
        name: string(&record.name),
        colour: Some(colour(record.diffuse)),
        opacity: record.opacity,
        gloss: Gloss { strength: colour(record.specular).brightest_channel(), exponent: record.shininess },
        emission: colour(record.emissive),
        // As in the fixed pipeline, the texture multiplies the glow too.
        maps: Maps { emission: base_map.clone(), base: base_map, ..Maps::default() },
        ..Material::default()
    };
    material.with_implied_alpha(base.has_mask)
}
