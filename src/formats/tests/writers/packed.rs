//! Writes the compressed forms: zip, Draco, meshopt and KTX2.

use std::io::{Cursor, Write};

use draco_core::{
    DataType, EncoderBuffer, EncoderOptions, GeometryAttributeType, MeshEncoder, PointAttribute, PointIndex,
};
use serde_json::{Value, json};

use super::{Plain, glb};

pub fn zip(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes.as_ref()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// Four texels square, in one block of UASTC that is all one colour.
pub fn ktx2(rgba: [u8; 4]) -> Vec<u8> {
    const UASTC_IN_SRGB: u32 = 166 | 2 << 16;
    const RGBA_CHANNELS: u32 = 3 << 24;
    const SOLID_MODE: u128 = 0x17;
    let [descriptor_offset, descriptor_length, level_offset] = [104, 44, 160];
    let header: [u32; 17] = [0, 1, 4, 4, 0, 0, 1, 1, 0, descriptor_offset, descriptor_length, 0, 0, 0, 0, 0, 0];
    let level: [u64; 3] = [level_offset.into(), 16, 16];
    let descriptor: [u32; 14] =
        [descriptor_length, 0, 40 << 16 | 2, UASTC_IN_SRGB, 0x0303, 16, 0, RGBA_CHANNELS, 0, 0, 0, 0, 0, 0];
    let block = SOLID_MODE | u128::from(u32::from_le_bytes(rgba)) << 5;
    let magic = crate::formats::common::ktx2::MAGIC;
    [
        magic,
        bytemuck::bytes_of(&header),
        bytemuck::bytes_of(&level),
        bytemuck::bytes_of(&descriptor),
        &block.to_le_bytes(),
    ]
    .concat()
}

impl Plain {
    /// With a colour for each vertex, from its index. At speed 10 the order of everything is kept.
    pub fn draco_stream(&self, speed: i32) -> Vec<u8> {
        let colours: Vec<[u8; 3]> = (0..self.positions.len()).map(|index| [255, 0, 255 * (index % 2) as u8]).collect();
        let attributes: [(_, _, &[u8]); 2] = [
            (GeometryAttributeType::Position, DataType::Float32, bytemuck::cast_slice(&self.positions)),
            (GeometryAttributeType::Color, DataType::Uint8, colours.as_flattened()),
        ];
        let mut mesh = draco_core::Mesh::new();
        for (kind, data_type, bytes) in attributes {
            let mut attribute = PointAttribute::new();
            attribute.init(kind, 3, data_type, false, self.positions.len());
            attribute.buffer_mut().write(0, bytes);
            mesh.add_attribute(attribute);
        }
        self.triangles.iter().for_each(|triangle| mesh.add_face(triangle.map(|index| PointIndex(index.into()))));
        let mut options = EncoderOptions::new();
        options.set_compression_level(10 - speed);
        if speed < 10 {
            options.set_attribute_int(0, "quantization_bits", 14);
        }
        let mut encoder = MeshEncoder::new();
        encoder.set_mesh(mesh);
        let mut out = EncoderBuffer::new();
        encoder.encode(&options, &mut out).unwrap();
        out.data().into()
    }

    /// Its accessors have counts that are wrong, as they are after some exporters.
    pub fn draco(stream: &[u8]) -> Vec<u8> {
        const NAME: &str = "KHR_draco_mesh_compression";
        let primitive = json!({
            "attributes": { "POSITION": 0, "COLOR_0": 1 },
            "extensions": { NAME: { "bufferView": 0, "attributes": { "POSITION": 0, "COLOR_0": 1 } } },
        });
        let document = json!({
            "asset": { "version": "2.0" },
            "extensionsRequired": [NAME],
            "meshes": [{ "primitives": [primitive] }],
            "accessors": [
                { "componentType": 5126, "type": "VEC3", "count": 1 },
                { "componentType": 5121, "type": "VEC3", "count": 1, "normalized": true },
            ],
            "bufferViews": [{ "buffer": 0, "byteLength": stream.len() }],
            "buffers": [{ "byteLength": stream.len() }],
        });
        glb(&document, stream)
    }

    /// `index_mode` is `TRIANGLES`, which may turn a triangle's corners round, or `INDICES`.
    pub fn meshopt(&self, index_mode: &str) -> (Value, Vec<u8>) {
        const NAME: &str = "EXT_meshopt_compression";
        let filtered = meshopt::encode_filter_exp(&self.positions, 24, meshopt::EncodeExpMode::Separate);
        let positions = meshopt::encode_vertex_buffer(&filtered).unwrap();
        let indices: Vec<u32> = self.triangles.as_flattened().iter().map(|&index| index.into()).collect();
        let encode =
            if index_mode == "TRIANGLES" { meshopt::encode_index_buffer } else { meshopt::encode_index_sequence };
        let packed = encode(&indices, self.positions.len()).unwrap();
        let (mut document, _) = self.gltf();
        document["extensionsRequired"] = json!([NAME]);
        document["bufferViews"][0]["extensions"][NAME] = json!({
            "buffer": 0, "byteLength": positions.len(), "byteStride": 12, "count": self.positions.len(),
            "mode": "ATTRIBUTES", "filter": "EXPONENTIAL",
        });
        document["bufferViews"][1]["extensions"][NAME] = json!({
            "buffer": 0, "byteOffset": positions.len(), "byteLength": packed.len(), "byteStride": 2, "count": indices.len(),
            "mode": index_mode,
        });
        (document, [positions, packed].concat())
    }
}
