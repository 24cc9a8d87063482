//! Writes a model with a skeleton and one clip as binary glTF.

use std::io;
use std::path::Path;

use nalgebra::{Translation3, UnitQuaternion};
use serde_json::{Value, json};

use crate::mesh::area_normal;
use crate::obj::{Model, Part};
use crate::space::Vec3;

pub struct Joint {
    pub name: &'static str,
    /// It comes earlier in the list.
    pub parent: Option<usize>,
    /// At rest, in the model's space. No joint is turned at rest.
    pub place: Vec3,
}

/// What a joint does, from where it is at rest.
#[derive(Clone, Copy, PartialEq)]
pub struct Move {
    pub shift: Vec3,
    pub turn: UnitQuaternion<f64>,
    pub scale: Vec3,
}

impl Move {
    pub fn turning(turn: UnitQuaternion<f64>) -> Self {
        Self { shift: Vec3::zeros(), turn, scale: Vec3::repeat(1.0) }
    }
}

pub struct Skinned {
    pub model: Model,
    pub joints: Vec<Joint>,
    /// For each part and each of its vertices, every joint's weight.
    pub weights: Vec<Vec<Vec<f64>>>,
    pub clip: &'static str,
    pub seconds: f64,
    /// At even steps from the clip's start to its end, every joint's move.
    pub keys: Vec<Vec<Move>>,
}

#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

const BYTE: u32 = 5121;
const SHORT: u32 = 5123;
const FLOAT: u32 = 5126;

impl Buffer {
    /// Returns the accessor's number.
    fn add(&mut self, bytes: impl IntoIterator<Item = u8>, mut accessor: Value) -> usize {
        let start = self.bytes.len();
        self.bytes.extend(bytes);
        accessor["bufferView"] = self.views.len().into();
        self.views.push(json!({ "buffer": 0, "byteOffset": start, "byteLength": self.bytes.len() - start }));
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.accessors.push(accessor);
        self.accessors.len() - 1
    }

    fn floats<const N: usize>(&mut self, kind: &str, elements: impl IntoIterator<Item = [f64; N]>) -> usize {
        let elements: Vec<[f32; N]> = elements.into_iter().map(|element| element.map(|value| value as f32)).collect();
        let extreme = |pick: fn(f32, f32) -> f32| -> Vec<_> {
            (0..N).filter_map(|axis| elements.iter().map(|element| element[axis]).reduce(pick)).collect()
        };
        let accessor = json!({
            "componentType": FLOAT, "type": kind, "count": elements.len(), "min": extreme(f32::min), "max": extreme(f32::max),
        });
        self.add(elements.iter().flatten().flat_map(|value| value.to_le_bytes()), accessor)
    }

    fn primitive(&mut self, part: &Part, weights: &[Vec<f64>], material: usize) -> Value {
        let mesh = &part.mesh;
        let mut normals = vec![Vec3::zeros(); mesh.positions.len()];
        for &triangle in &mesh.triangles {
            triangle.iter().for_each(|&corner| normals[corner] += area_normal(mesh.corners(triangle)));
        }
        let count = mesh.positions.len();
        let fours = |component: u32, is_share: bool| json!({ "componentType": component, "normalized": is_share, "type": "VEC4", "count": count });
        let colours = part.colours.iter().flat_map(|colour| <[f64; 4]>::from(colour.map(linear).push(1.0)));
        let colours = colours.flat_map(|share| ((share * f64::from(u16::MAX)).round() as u16).to_le_bytes());
        let (joints, shares): (Vec<_>, Vec<_>) = weights.iter().map(|weights| strongest(weights)).unzip();
        let indices = mesh.triangles.iter().flatten().flat_map(|&index| (index as u16).to_le_bytes());
        json!({
            "attributes": {
                "POSITION": self.floats("VEC3", mesh.positions.iter().map(|&position| position.into())),
                "NORMAL": self.floats("VEC3", normals.iter().map(|sum| sum.try_normalize(0.0).unwrap_or(Vec3::y()).into())),
                "COLOR_0": self.add(colours, fours(SHORT, true)),
                "JOINTS_0": self.add(joints.concat(), fours(BYTE, false)),
                "WEIGHTS_0": self.add(shares.concat(), fours(BYTE, true)),
            },
            "indices": self.add(indices, json!({ "componentType": SHORT, "type": "SCALAR", "count": 3 * mesh.triangles.len() })),
            "material": material,
        })
    }
}

fn linear(srgb: f64) -> f64 {
    if srgb <= 0.04045 { srgb / 12.92 } else { ((srgb + 0.055) / 1.055).powf(2.4) }
}

/// Four joints, and their weights as bytes that add up to 255.
fn strongest(weights: &[f64]) -> ([u8; 4], [u8; 4]) {
    let mut order: Vec<usize> = (0..weights.len()).collect();
    order.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    let sum: f64 = order[..4].iter().map(|&joint| weights[joint]).sum();
    let mut shares: [u8; 4] = std::array::from_fn(|place| (255.0 * weights[order[place]] / sum) as u8);
    shares[0] += 255 - shares.iter().sum::<u8>();
    (std::array::from_fn(|place| if shares[place] > 0 { order[place] as u8 } else { 0 }), shares)
}

impl Skinned {
    fn offset(&self, joint: &Joint) -> Vec3 {
        joint.place - joint.parent.map_or(Vec3::zeros(), |parent| self.joints[parent].place)
    }

    fn animation(&self, buffer: &mut Buffer) -> Value {
        let steps = self.keys.len() - 1;
        let times = buffer.floats("SCALAR", (0..=steps).map(|step| [self.seconds * step as f64 / steps as f64]));
        let (mut channels, mut samplers) = (Vec::new(), Vec::new());
        for (node, joint) in self.joints.iter().enumerate() {
            let moves = || self.keys.iter().map(|key| key[node]);
            let mut outputs = vec![("rotation", buffer.floats("VEC4", moves().map(|key| key.turn.coords.into())))];
            if moves().any(|key| key != Move::turning(key.turn)) {
                let places = moves().map(|key| (self.offset(joint) + key.shift).into());
                outputs.push(("translation", buffer.floats("VEC3", places)));
                outputs.push(("scale", buffer.floats("VEC3", moves().map(|key| key.scale.into()))));
            }
            for (path, output) in outputs {
                channels.push(json!({ "sampler": samplers.len(), "target": { "node": node, "path": path } }));
                samplers.push(json!({ "input": times, "output": output }));
            }
        }
        json!({ "name": self.clip, "channels": channels, "samplers": samplers })
    }

    pub fn write(&self, directory: &Path, name: &str) -> io::Result<()> {
        let mut buffer = Buffer::default();
        let parts = &self.model.parts;
        let primitives: Vec<Value> =
            (0..parts.len()).map(|index| buffer.primitive(&parts[index], &self.weights[index], index)).collect();
        let materials = parts.iter().flat_map(|part| &part.material).map(|material| {
            let colour = <[f64; 4]>::from(material.diffuse.map(linear).push(1.0));
            let surface =
                json!({ "baseColorFactor": colour, "metallicFactor": 0, "roughnessFactor": 1.0 - material.specular });
            json!({ "name": material.name, "pbrMetallicRoughness": surface })
        });
        let joint_node = |(index, joint): (usize, &Joint)| {
            let mut node = json!({ "name": joint.name, "translation": <[f64; 3]>::from(self.offset(joint)) });
            let children: Vec<usize> =
                (0..self.joints.len()).filter(|&child| self.joints[child].parent == Some(index)).collect();
            if !children.is_empty() {
                node["children"] = children.into();
            }
            node
        };
        let mesh_node = json!({ "name": name, "mesh": 0, "skin": 0 });
        let unbind =
            |joint: &Joint| std::array::from_fn::<_, 16, _>(|at| Translation3::from(-joint.place).to_homogeneous()[at]);
        let document = json!({
            "asset": { "version": "2.0", "generator": "Meshink" },
            "scene": 0,
            "scenes": [{ "nodes": [0, self.joints.len()] }],
            "nodes": self.joints.iter().enumerate().map(joint_node).chain([mesh_node]).collect::<Vec<_>>(),
            "meshes": [{ "primitives": primitives }],
            "materials": materials.collect::<Vec<_>>(),
            "skins": [{
                "joints": (0..self.joints.len()).collect::<Vec<_>>(),
                "inverseBindMatrices": buffer.floats("MAT4", self.joints.iter().map(unbind)),
            }],
            "animations": [self.animation(&mut buffer)],
            "accessors": buffer.accessors,
            "bufferViews": buffer.views,
            "buffers": [{ "byteLength": buffer.bytes.len() }],
        });
        let mut text = document.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let chunk = |kind: &[u8], bytes: &[u8]| [&(bytes.len() as u32).to_le_bytes(), kind, bytes].concat();
        let body = [chunk(b"JSON", &text), chunk(b"BIN\0", &buffer.bytes)].concat();
        let header = [*b"glTF", 2u32.to_le_bytes(), (12 + body.len() as u32).to_le_bytes()].concat();
        std::fs::write(directory.join(name).with_extension("glb"), [header, body].concat())
    }
}
