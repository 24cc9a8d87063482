//! Builds glTF files for tests.

use base64::Engine;
use image::RgbaImage;
use serde_json::{Value, json};

use super::{load_files, png};
use crate::mesh::Model;

/// The square from -1 to 1, anticlockwise from the lower left.
const SQUARE: [[f32; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
/// For its corners. In glTF, v runs down the image.
pub const SQUARE_UVS: [[f32; 2]; 4] = [[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]];

#[derive(Clone)]
pub struct Gltf {
    pub document: Value,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Facing {
    Out,
    In,
}

pub fn data_uri(bytes: &[u8]) -> String {
    format!("data:application/octet-stream;base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes))
}

/// A matt material. The colour is linear.
pub fn paint(colour: [f32; 4]) -> Value {
    json!({ "pbrMetallicRoughness": { "baseColorFactor": colour, "metallicFactor": 0 } })
}

/// `value`, with the keys of `more` added.
pub fn with(mut value: Value, more: Value) -> Value {
    value.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    value
}

impl Gltf {
    pub fn new() -> Self {
        Self { document: json!({ "asset": { "version": "2.0" }, "scenes": [{ "nodes": [] }] }) }
    }

    /// Appends to one of the document's lists, and returns the index.
    pub fn add(&mut self, list: &str, entry: Value) -> usize {
        if self.document[list].is_null() {
            self.document[list] = json!([]);
        }
        let list = self.document[list].as_array_mut().unwrap();
        list.push(entry);
        list.len() - 1
    }

    /// An accessor with a buffer of its own.
    pub fn accessor(&mut self, bytes: &[u8], accessor: Value) -> usize {
        let buffer = self.add("buffers", json!({ "uri": data_uri(bytes), "byteLength": bytes.len() }));
        let view = self.add("bufferViews", json!({ "buffer": buffer, "byteLength": bytes.len() }));
        self.add("accessors", with(accessor, json!({ "bufferView": view })))
    }

    pub fn floats<const N: usize>(&mut self, elements: &[[f32; N]]) -> usize {
        let accessor = json!({ "componentType": 5126, "type": type_name(N), "count": elements.len() });
        self.accessor(bytemuck::cast_slice(elements.as_flattened()), accessor)
    }

    pub fn shorts<const N: usize>(&mut self, elements: &[[u16; N]]) -> usize {
        let accessor = json!({ "componentType": 5123, "type": type_name(N), "count": elements.len() });
        self.accessor(bytemuck::cast_slice(elements.as_flattened()), accessor)
    }

    /// Returns what a material names it by.
    pub fn texture(&mut self, image: &RgbaImage, sampler: Value) -> Value {
        let source = self.add("images", json!({ "uri": data_uri(&png(image)) }));
        let sampler = self.add("samplers", sampler);
        json!({ "index": self.add("textures", json!({ "source": source, "sampler": sampler })) })
    }

    /// A primitive of quads, each of four positions in turn, with the whole texture on each.
    pub fn quads(&mut self, positions: &[[f32; 3]], material: Value) -> Value {
        let firsts = (0..positions.len() as u16).step_by(4);
        let indices: Vec<_> = firsts.flat_map(|first| [0, 1, 2, 0, 2, 3].map(|corner| [first + corner])).collect();
        let uvs = SQUARE_UVS.repeat(positions.len() / 4);
        json!({
            "attributes": { "POSITION": self.floats(positions), "TEXCOORD_0": self.floats(&uvs) },
            "indices": self.shorts(&indices),
            "material": self.add("materials", material),
        })
    }

    /// A square from -1 to 1 that faces +z.
    pub fn card(&mut self, z: f32, material: Value) -> Value {
        self.quads(&SQUARE.map(|[x, y]| [x, y, z]), material)
    }

    pub fn cube(&mut self, half_side: f32, facing: Facing, material: Value) -> Value {
        let face = |axis: usize, sign: f32| {
            let winding = if facing == Facing::Out { sign } else { -sign };
            SQUARE.map(|[across, up]| {
                let mut corner = [sign, across * winding, up].map(|share| share * half_side);
                corner.rotate_right(axis);
                corner
            })
        };
        let positions: Vec<_> = (0..3).flat_map(|axis| [face(axis, 1.0), face(axis, -1.0)]).flatten().collect();
        self.quads(&positions, material)
    }

    /// Adds a node at the top of the scene.
    pub fn root(&mut self, node: Value) -> usize {
        let index = self.add("nodes", node);
        self.document["scenes"][0]["nodes"].as_array_mut().unwrap().push(index.into());
        index
    }

    /// Adds a node at the top of the scene, with a mesh of one primitive.
    pub fn show(&mut self, primitive: Value, node: Value) -> usize {
        let mesh = self.add("meshes", json!({ "primitives": [primitive] }));
        self.root(with(node, json!({ "mesh": mesh })))
    }

    pub fn with_card(mut self, z: f32, material: Value) -> Self {
        let card = self.card(z, material);
        self.show(card, json!({}));
        self
    }

    pub fn with_cube(mut self, half_side: f32, facing: Facing, material: Value) -> Self {
        let cube = self.cube(half_side, facing, material);
        self.show(cube, json!({}));
        self
    }

    /// A channel with its sampler within it, for [`Self::clip`].
    pub fn channel<const N: usize>(
        &mut self,
        node: usize,
        path: &str,
        interpolation: &str,
        times: &[f32],
        values: &[[f32; N]],
    ) -> Value {
        let input = self.floats::<1>(times.as_chunks().0);
        let sampler = json!({ "input": input, "output": self.floats(values), "interpolation": interpolation });
        json!({ "sampler": sampler, "target": { "node": node, "path": path } })
    }

    pub fn clip(&mut self, name: &str, channels: impl IntoIterator<Item = Value>) {
        let mut channels: Vec<Value> = channels.into_iter().collect();
        let unpack = |(number, channel): (usize, &mut Value)| std::mem::replace(&mut channel["sampler"], number.into());
        let samplers: Vec<Value> = channels.iter_mut().enumerate().map(unpack).collect();
        self.add("animations", json!({ "name": name, "samplers": samplers, "channels": channels }));
    }

    pub fn model(&self) -> Model {
        load_files(&[("model.gltf", self.document.to_string().as_bytes())]).unwrap()
    }
}

fn type_name(components: usize) -> String {
    match components {
        1 => "SCALAR".into(),
        16 => "MAT4".into(),
        _ => format!("VEC{components}"),
    }
}

/// A red cube in a blue room, whose walls face in.
pub fn room() -> Gltf {
    Gltf::new().with_cube(0.5, Facing::Out, paint([1.0, 0.0, 0.0, 1.0])).with_cube(
        1.0,
        Facing::In,
        paint([0.0, 0.0, 1.0, 1.0]),
    )
}

/// A card whose lower edge follows a joint at the origin, and whose upper edge one that stands 3 to the right of where
/// it was bound. A morph target at half weight moves its first corner 1 forward. Its one clip lasts 1.5 seconds.
pub fn puppet() -> Gltf {
    let mut gltf = Gltf::new();
    let mut card = gltf.card(0.0, paint([1.0; 4]));
    card["attributes"]["JOINTS_0"] = gltf.shorts(&[[0; 4], [0; 4], [1, 0, 0, 0], [1, 0, 0, 0]]).into();
    card["attributes"]["WEIGHTS_0"] = gltf.floats(&[[1.0, 0.0, 0.0, 0.0]; 4]).into();
    card["targets"] = json!([{ "POSITION": gltf.floats(&[[0.0, 0.0, 2.0], [0.0; 3], [0.0; 3], [0.0; 3]]) }]);
    // The transform of a skinned mesh's own node does not count.
    gltf.show(card, json!({ "name": "body", "skin": 0, "weights": [0.5], "translation": [50, 0, 0] }));
    let head = gltf.add("nodes", json!({ "name": "head", "translation": [3, 1, 0] }));
    let hips = gltf.root(json!({ "name": "hips", "children": [head] }));
    let unbind = |y: f32| *nalgebra::Translation3::new(0.0, -y, 0.0).to_homogeneous().as_slice().first_chunk().unwrap();
    let inverse_binds = gltf.floats::<16>(&[unbind(0.0), unbind(1.0)]);
    gltf.add("skins", json!({ "joints": [hips, head], "inverseBindMatrices": inverse_binds }));
    let sampler = json!({ "input": gltf.floats(&[[0.0], [1.5]]), "output": gltf.floats(&[[0.0; 3], [0.0, 2.0, 0.0]]) });
    let channel = json!({ "sampler": 0, "target": { "node": head, "path": "translation" } });
    gltf.add("animations", json!({ "name": "nod", "samplers": [sampler], "channels": [channel] }));
    gltf
}

/// The puppet in a room, behind a doubled card and a pane with every kind of map.
pub fn everything() -> Gltf {
    let mut gltf = puppet().with_cube(5.0, Facing::In, paint([0.0, 0.0, 1.0, 1.0]));
    let back = gltf
        .quads(&[3, 2, 1, 0].map(|corner| [SQUARE[corner][0], SQUARE[corner][1], 2.0]), paint([0.0, 1.0, 0.0, 1.0]));
    gltf.show(back, json!({ "name": "back" }));
    let mut gltf = gltf.with_card(2.0, paint([1.0, 0.0, 0.0, 1.0]));

    let image = RgbaImage::from_fn(4, 4, |x, y| [60 * x as u8, 60 * y as u8, 220, 200].into());
    let map = gltf.texture(&image, json!({ "wrapS": 33071, "wrapT": 33648, "magFilter": 9728 }));
    let mut pane = gltf.card(
        3.0,
        json!({
            "name": "pane",
            "alphaMode": "BLEND",
            "pbrMetallicRoughness": { "baseColorTexture": map, "metallicRoughnessTexture": map },
            "emissiveFactor": [0.2, 0.1, 0],
            "emissiveTexture": map,
            "normalTexture": map,
            "occlusionTexture": with(map.clone(), json!({ "texCoord": 1 })),
            "extensions": { "KHR_materials_transmission": { "transmissionFactor": 0.5, "transmissionTexture": map } },
        }),
    );
    pane["attributes"]["TEXCOORD_1"] = gltf.floats(&SQUARE).into();
    gltf.show(pane, json!({ "name": "window" }));
    gltf
}
