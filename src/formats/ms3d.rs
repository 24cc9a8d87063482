//! MilkShape 3D binary, versions 3 and 4, in its rest pose.

use bytemuck::{Pod, Zeroable};

use super::bytes::Bytes;
use super::textures::Textures;
use super::{Cause, SideFiles, text};
use crate::mesh::{Corner, Material, Soup};
use crate::params::Colour;

pub const MAGIC: &[u8] = b"MS3D000000";
const NO_MATERIAL: u32 = u32::MAX;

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

pub fn read(file: &[u8], side_files: &SideFiles) -> Result<Soup, Cause> {
    let bytes = &mut Bytes::new(file);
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

    let mut material_of = vec![NO_MATERIAL; triangles.len()];
    for _ in 0..bytes.value::<u16>("its number of groups")? {
        bytes.take(33, "a group's name")?;
        let members: Vec<u16> = counted(bytes, "triangles of a group")?;
        let material = u32::try_from(bytes.value::<i8>("a group")?).unwrap_or(NO_MATERIAL);
        for member in members {
            *material_of
                .get_mut(usize::from(member))
                .ok_or_else(|| bytes.fault(format!("a group lists triangle {member} of {}", triangles.len())))? =
                material;
        }
    }

    let mut soup =
        Soup { positions: vertices.iter().map(|vertex| vertex.position.into()).collect(), ..Soup::default() };
    for (number, (triangle, material)) in triangles.iter().zip(material_of).enumerate() {
        let TriangleRecord { vertices: corners, normals, s, t, .. } = *triangle;
        if let Some(index) = corners.into_iter().find(|&index| usize::from(index) >= vertices.len()) {
            let fault = format!("a triangle uses vertex {index}, but the file has {}", vertices.len());
            return Err(Cause::AtOffset { offset: triangles_at + number * size_of::<TriangleRecord>(), fault });
        }
        let first = soup.uvs.len() as u32;
        soup.uvs.extend((0..3).map(|k| [s[k], 1.0 - t[k]]));
        soup.normals.extend(normals.map(crate::mesh::Vector::from));
        soup.push_face(
            (first..).zip(corners).map(|(at, index)| Corner { position: index.into(), uv: at, normal: at }),
            material,
        );
    }

    let mut textures = Textures::new(side_files);
    match counted::<MaterialRecord>(bytes, "materials") {
        Ok(records) => soup.materials = records.into_iter().map(|record| to_material(record, &mut textures)).collect(),
        Err(cause) => soup.warnings.push(format!("its materials are lost: {cause}")),
    }
    soup.warnings.append(&mut textures.warnings);
    Ok(soup)
}

fn to_material(record: MaterialRecord, textures: &mut Textures) -> Material {
    let MaterialRecord { name, diffuse: [r, g, b, _], specular, shininess, opacity, texture, alpha_map, .. } = record;
    let texture = textures.get_masked(&string(&texture), &string(&alpha_map), None);
    let specular = Colour([specular[0], specular[1], specular[2]]).brightest_channel();
    Material {
        name: string(&name),
        colour: Some(Colour([r, g, b])),
        opacity,
        specular,
        shininess,
        texture,
        ..Material::default()
    }
}
