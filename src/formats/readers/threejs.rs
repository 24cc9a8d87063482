//! three.js JSON model format 3.

use std::sync::Arc;

use nalgebra::Vector3;
use serde_json::Value;

use crate::asset::{Asset, Corner, Face, Gloss, Image, Map, Maps, Material, Sampler, Soup, Wrap};
use crate::formats::common::json::{self, number, numbers};
use crate::formats::common::source::Source;
use crate::formats::common::textures::Textures;
use crate::formats::error::{Cause, invalid};
use crate::geometry::Vector;
use crate::params::Colour;

/// `null` is how JSON writers spell NaN.
type Numbers = Vec<Option<f32>>;

#[derive(Default, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Document {
    metadata: Value,
    scale: Option<f64>,
    vertices: Option<Vec<f64>>,
    faces: Option<Vec<f64>>,
    normals: Option<Numbers>,
    colors: Option<Vec<f64>>,
    uvs: Option<Vec<Option<Numbers>>>,
    materials: Value,
    morph_colors: Value,
}

/// The bits of a face's mask, in the order of their fields.
const QUAD: u32 = 1;
const MATERIAL: u32 = 2;
const FACE_UV: u32 = 4;
const CORNER_UVS: u32 = 8;
const FACE_NORMAL: u32 = 16;
const CORNER_NORMALS: u32 = 32;
const FACE_COLOUR: u32 = 64;
const CORNER_COLOURS: u32 = 128;

/// Any JSON that no other reader has claimed, so that its fault can be named.
pub fn recognises(source: Source) -> bool {
    json::is_object(&source.opening())
}

pub fn read(source: Source) -> Result<Asset, Cause> {
    let document: Document = json::parse(&source.text())?;
    let (Some(vertices), Some(faces)) = (&document.vertices, &document.faces) else {
        return Err(invalid("it is JSON, but neither glTF nor a three.js format 3 model with vertices and faces"));
    };
    let soup = read_faces(&document, vertices.as_chunks().0, faces)?;
    let mut textures = Textures::new(source);
    let materials =
        document.materials.as_array().into_iter().flatten().map(|keys| to_material(keys, &mut textures)).collect();
    Ok(Asset::of_one_mesh(soup, materials, textures.warnings))
}

fn read_faces(document: &Document, vertices: &[[f64; 3]], faces: &[f64]) -> Result<Soup, Cause> {
    let layers: Vec<&Numbers> = document.uvs.iter().flatten().flatten().filter(|layer| !layer.is_empty()).collect();
    // Exporters of 3.0, and only those, counted v from the top.
    let is_flipped = document.metadata["formatVersion"].as_f64() == Some(3.0);
    let value = |number: &Option<f32>| number.unwrap_or(f32::NAN);
    let to_uv = |[u, v]: &[Option<f32>; 2]| [value(u), if is_flipped { 1.0 - value(v) } else { value(v) }];
    let mut soup = Soup {
        uvs: layers.first().map(|layer| layer.as_chunks().0.iter().map(to_uv).collect()).unwrap_or_default(),
        normals: document
            .normals
            .as_deref()
            .unwrap_or_default()
            .as_chunks::<3>()
            .0
            .iter()
            .map(|n| Vector::from(n.each_ref().map(value)))
            .collect(),
        ..Soup::default()
    };
    let scale = document.scale.filter(|&scale| scale != 0.0).unwrap_or(1.0);
    let mut positions: Vec<Vector3<f64>> = vertices.iter().map(|&vertex| Vector3::from(vertex) / scale).collect();

    let morph_colours =
        document.morph_colors[0]["colors"].as_array().map_or(&[][..], |colours| colours.as_chunks::<3>().0);
    let mut rest = faces;
    while let Some((&mask, _)) = rest.split_first() {
        let at = faces.len() - rest.len();
        let fault = |what: String| Cause::Unsupported(format!("the face at offset {at} of \"faces\" {what}"));
        let (mask, triangle) = (mask as u32, soup.triangle_count());
        let count = if mask & QUAD == 0 { 3 } else { 4 };
        let mut field = |is_there: bool, length: usize| {
            rest.split_off(..if is_there { length } else { 0 }).ok_or_else(|| fault("is cut short".into()))
        };
        let corners = &field(true, 1 + count)?[1..];
        let lengths = [
            (MATERIAL, 1),
            (FACE_UV, layers.len()),
            (CORNER_UVS, layers.len() * count),
            (FACE_NORMAL, 1),
            (CORNER_NORMALS, count),
            (FACE_COLOUR, 1),
            (CORNER_COLOURS, count),
        ];
        let [material, _, uvs, _, normals, face_colour, corner_colours] =
            lengths.map(|(bit, length)| field(mask & bit != 0, length));
        let (material, uvs, normals, face_colour, corner_colours) =
            (material?, uvs?, normals?, face_colour?, corner_colours?);
        if let Some(index) = corners.iter().find(|&&index| index < 0.0 || index as usize >= vertices.len()) {
            return Err(fault(format!("uses vertex {index}, but the file has {}", vertices.len())));
        }

        let material = material.first().map_or(0, |&index| index as u32);
        let shows_colours = document.materials[material as usize]["vertexColors"] != false;
        let colour_of = |k: usize| {
            let listed = corner_colours
                .get(k)
                .or(face_colour.first())
                .and_then(|&index| document.colors.as_ref()?.get(index as usize));
            let morphed =
                || Some(Colour(morph_colours.get(triangle)?.each_ref().map(|channel| number(channel).unwrap_or(1.0))));
            listed.filter(|_| shows_colours).map(|&rgb| Colour::hex(rgb as u32)).or_else(morphed)
        };
        // A quad is cut from its second corner to its fourth.
        let order = (0..count).map(|k| (k + count - 3) % count);
        let index = |list: &[f64], k: usize| list.get(k).map_or(Corner::ABSENT, |&index| index as u32);
        let corners: Vec<Corner> = order
            .map(|k| {
                let position = colour_of(k).map_or(corners[k] as u32, |colour| {
                    soup.coloured_copy(&mut positions, corners[k] as u32, colour.opaque_bytes())
                });
                Corner { position, uv: index(uvs, k), normal: index(normals, k) }
            })
            .collect();
        soup.push_face(corners, Face::of_material(material));
    }
    Ok(soup.placed_at(positions))
}

fn to_material(keys: &Value, textures: &mut Textures) -> Material {
    let text = |key: &str| keys[key].as_str().unwrap_or_default();
    let colour_of = |(key, value): (&String, &Value)| match key.as_str() {
        "DbgColor" => value.as_u64().map(|rgb| Colour::hex(rgb as u32)),
        "colorDiffuse" => numbers(value).map(Colour),
        _ => None,
    };
    let is_phong = text("shading").eq_ignore_ascii_case("phong");
    let opacity = number(&keys["opacity"]).or(number(&keys["transparency"]));
    let specular =
        numbers(&keys["colorSpecular"]).filter(|_| is_phong).map_or(0.0, |rgb| Colour(rgb).brightest_channel());
    let placed = |image: Arc<Image>, key: &str| {
        let wrap = |axis: usize| if keys[format!("{key}Wrap")][axis] == "mirror" { Wrap::Mirror } else { Wrap::Repeat };
        Map {
            sampler: Sampler { wrap: [0, 1].map(wrap), is_nearest: false },
            uv_scale: numbers(&keys[format!("{key}Repeat")]).unwrap_or([1.0; 2]),
            uv_offset: numbers(&keys[format!("{key}Offset")]).unwrap_or([0.0; 2]),
            ..Map::plain(image)
        }
    };
    for key in ["mapLight", "mapAO", "mapBump", "mapSpecular"].into_iter().filter(|key| !text(key).is_empty()) {
        textures.leave_out(key, text(key), None);
    }
    let base = textures.base(text("mapDiffuse"), text("mapAlpha"), None);
    let material = Material {
        name: text("DbgName").into(),
        // The later key wins.
        colour: keys.as_object().into_iter().flatten().filter_map(colour_of).next_back(),
        // For a time the exporter wrote 0 for an opaque material.
        opacity: opacity.filter(|&opacity| opacity > 0.0 || keys["transparent"] == true).unwrap_or(1.0),
        gloss: Gloss { strength: specular, exponent: number(&keys["specularCoef"]).unwrap_or(30.0) },
        emission: numbers(&keys["colorEmissive"]).map_or(Colour::BLACK, Colour),
        normal_scale: number(&keys["mapNormalFactor"]).unwrap_or(1.0),
        is_unlit: text("shading").eq_ignore_ascii_case("basic"),
        maps: Maps {
            base: base.image.map(|image| placed(image, "mapDiffuse")),
            normal: textures.get(text("mapNormal"), None).map(|image| placed(image, "mapNormal")),
            ..Maps::default()
        },
        ..Material::default()
    };
    material.with_implied_alpha(base.has_mask)
}
