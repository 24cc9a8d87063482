//! Writes a plain mesh in each format, as an exporter would.

pub mod fbx;
pub mod packed;

use std::fmt::Write;

use serde_json::{Value, json};

use crate::testing::gltf::data_uri;

#[derive(Clone, Debug)]
pub struct Plain {
    pub positions: Vec<[f32; 3]>,
    pub triangles: Vec<[u16; 3]>,
}

pub struct Written {
    pub name: &'static str,
    pub bytes: Vec<u8>,
    pub is_text: bool,
}

fn spaced(numbers: &[impl ToString]) -> String {
    numbers.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

pub fn glb(document: &Value, binary: &[u8]) -> Vec<u8> {
    let text = document.to_string().into_bytes();
    let word = |number: usize| (number as u32).to_le_bytes();
    [
        b"glTF",
        &word(2)[..],
        &word(28 + text.len() + binary.len()),
        &word(text.len()),
        b"JSON",
        &text,
        &word(binary.len()),
        b"BIN\0",
        binary,
    ]
    .concat()
}

impl Plain {
    pub fn tetrahedron() -> Self {
        Self {
            positions: vec![[0.0; 3], [1.5, 0.0, 0.0], [0.0, 2.5, 0.0], [0.0, 0.0, -0.5]],
            triangles: vec![[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]],
        }
    }

    pub fn in_every_format(&self) -> Vec<Written> {
        let text = |name, text: String| Written { name, bytes: text.into_bytes(), is_text: true };
        let binary = |name, bytes| Written { name, bytes, is_text: false };
        let (mut document, buffer) = self.gltf();
        let packed = glb(&document, &buffer);
        document["buffers"][0]["uri"] = data_uri(&buffer).into();
        let meshopt = self.meshopt("INDICES");
        vec![
            text("m.obj", self.obj()),
            text("m.stl", self.text_stl()),
            text("m.ply", self.text_ply()),
            text("m.gltf", format!("{document:#}")),
            text("m.json", format!("{:#}", self.threejs())),
            text("m.off", self.off()),
            text("m.dae", self.collada()),
            text("m.fbx", self.fbx().text()),
            binary("b.fbx", self.fbx().binary()),
            binary("m.3mf", packed::zip(&[("3D/3dmodel.model", self.three_mf())])),
            binary("m.zip", packed::zip(&[("m.obj", self.obj())])),
            binary("draco.glb", Self::draco(&self.draco_stream(10))),
            binary("meshopt.glb", glb(&meshopt.0, &meshopt.1)),
            binary("b.stl", self.binary_stl()),
            binary("little.ply", self.binary_ply(false)),
            binary("big.ply", self.binary_ply(true)),
            binary("m.glb", packed),
            binary("m.ms3d", self.ms3d(&[])),
        ]
    }

    fn obj(&self) -> String {
        let vertices = self.positions.iter().map(|position| format!("v {}\n", spaced(position)));
        vertices
            .chain(self.triangles.iter().map(|triangle| format!("f {}\n", spaced(&triangle.map(|index| index + 1)))))
            .collect()
    }

    fn rows(&self) -> String {
        let vertices = self.positions.iter().map(|position| format!("{}\n", spaced(position)));
        vertices.chain(self.triangles.iter().map(|triangle| format!("3 {}\n", spaced(triangle)))).collect()
    }

    fn off(&self) -> String {
        format!("OFF\n{} {} 0\n{}", self.positions.len(), self.triangles.len(), self.rows())
    }

    fn collada(&self) -> String {
        format!(
            "<COLLADA>\n<library_geometries><geometry><mesh>\n <source id='p'><float_array>{}</float_array>\n\
             <accessor stride='3'/></source><vertices><input semantic='POSITION' source='#p'/></vertices>\n\
             <triangles><input semantic='VERTEX'/><p>{}</p></triangles></mesh></geometry></library_geometries>\n</COLLADA>",
            spaced(self.positions.as_flattened()),
            spaced(self.triangles.as_flattened()),
        )
    }

    fn three_mf(&self) -> String {
        let vertices: String =
            self.positions.iter().map(|[x, y, z]| format!("<vertex x='{x}' y='{y}' z='{z}'/>")).collect();
        let triangles: String =
            self.triangles.iter().map(|[a, b, c]| format!("<triangle v1='{a}' v2='{b}' v3='{c}'/>")).collect();
        format!(
            "<model><resources><object id='1'><mesh><vertices>{vertices}</vertices><triangles>{triangles}</triangles>\
             </mesh></object></resources><build><item objectid='1'/></build></model>"
        )
    }

    fn fbx(&self) -> fbx::Fbx {
        let mut fbx = fbx::Fbx::default();
        let node = fbx.node("mesh", 0, Vec::new());
        let polygons = Vec::from_iter(self.triangles.iter().map(|triangle| triangle.map(i32::from).to_vec()));
        fbx.geometry(node, &self.positions, &polygons, Vec::new());
        fbx
    }

    fn text_stl(&self) -> String {
        let mut text = "solid a vertex študy\n".to_string();
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|index| spaced(&self.positions[index as usize]));
            writeln!(
                text,
                "facet normal 0 0 0\n outer loop\n  vertex {a}\n  vertex {b}\n  vertex {c}\n endloop\nendfacet"
            )
            .unwrap();
        }
        text + "endsolid\n"
    }

    pub fn binary_stl(&self) -> Vec<u8> {
        let mut bytes =
            [format!("{:80}", "solid, though binary").as_bytes(), &(self.triangles.len() as u32).to_le_bytes()]
                .concat();
        for triangle in &self.triangles {
            bytes.extend(
                [&[0; 12], bytemuck::bytes_of(&triangle.map(|index| self.positions[index as usize])), &[0; 2]].concat(),
            );
        }
        bytes
    }

    fn ply_header(&self, format: &str) -> String {
        let (vertices, faces) = (self.positions.len(), self.triangles.len());
        format!(
            "ply\nformat {format} 1.0\ncomment no end_header yet\nelement vertex {vertices}\nproperty float x\nproperty float y\n\
             property double z\nelement face {faces}\nproperty list uchar ushort vertex_index\nend_header\n"
        )
    }

    fn text_ply(&self) -> String {
        self.ply_header("ascii") + &self.rows()
    }

    fn binary_ply(&self, is_big: bool) -> Vec<u8> {
        let mut bytes = self.ply_header(if is_big { "binary_big_endian" } else { "binary_little_endian" }).into_bytes();
        let mut push = |little: &[u8]| if is_big { bytes.extend(little.iter().rev()) } else { bytes.extend(little) };
        for [x, y, z] in &self.positions {
            [&x.to_le_bytes()[..], &y.to_le_bytes(), &f64::from(*z).to_le_bytes()].into_iter().for_each(&mut push);
        }
        for triangle in &self.triangles {
            push(&[3]);
            triangle.iter().for_each(|index| push(&index.to_le_bytes()));
        }
        bytes
    }

    /// The document lacks its buffer's URI.
    pub fn gltf(&self) -> (Value, Vec<u8>) {
        let (positions, indices): (&[u8], &[u8]) =
            (bytemuck::cast_slice(&self.positions), bytemuck::cast_slice(&self.triangles));
        let document = json!({
            "asset": { "version": "2.0" },
            "scenes": [{ "nodes": [0] }],
            "nodes": [{ "mesh": 0 }],
            "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 }, "indices": 1 }] }],
            "accessors": [
                { "bufferView": 0, "componentType": 5126, "type": "VEC3", "count": self.positions.len() },
                { "bufferView": 1, "componentType": 5123, "type": "SCALAR", "count": 3 * self.triangles.len() },
            ],
            "bufferViews": [{ "buffer": 0, "byteLength": positions.len() }, { "buffer": 0, "byteOffset": positions.len(), "byteLength": indices.len() }],
            "buffers": [{ "byteLength": positions.len() + indices.len() }],
        });
        (document, [positions, indices].concat())
    }

    fn threejs(&self) -> Value {
        let faces: Vec<u16> = self.triangles.iter().flat_map(|&[a, b, c]| [0, a, b, c]).collect();
        json!({ "metadata": { "formatVersion": 3.1 }, "vertices": self.positions.as_flattened(), "faces": faces, "uvs": [[]] })
    }

    /// One group, with the 361 bytes of `material` if there are any. Every corner has s = 0.25 and t = 0.125.
    pub fn ms3d(&self, material: &[u8]) -> Vec<u8> {
        let count = |count: usize| (count as u16).to_le_bytes();
        let mut bytes = [b"MS3D000000", &4i32.to_le_bytes()[..], &count(self.positions.len())].concat();
        self.positions
            .iter()
            .for_each(|position| bytes.extend([&[0], bytemuck::bytes_of(position), &[255, 0]].concat()));
        bytes.extend(count(self.triangles.len()));
        let uvs = [[0.25f32; 3], [0.125; 3]];
        self.triangles.iter().for_each(|triangle| {
            bytes.extend([&[0; 2], bytemuck::bytes_of(triangle), &[0; 36], bytemuck::bytes_of(&uvs), &[1, 0]].concat())
        });
        let members: Vec<u16> = (0..self.triangles.len() as u16).collect();
        let index = if material.is_empty() { 255 } else { 0 };
        [
            &bytes,
            &count(1)[..],
            &[0; 33],
            &count(members.len()),
            bytemuck::cast_slice(&members),
            &[index],
            &count(material.len() / 361),
            material,
        ]
        .concat()
    }
}
