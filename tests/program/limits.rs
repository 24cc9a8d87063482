//! Files that ask for far too much, under a 1 GiB memory cap.

use std::io::{Cursor, Write};
use std::process::Command;

use serde_json::json;

use crate::sandbox::{Outcome, Sandbox};

fn capped(name: &str, files: &[(&str, &[u8])]) -> Outcome {
    let sandbox = Sandbox::new();
    files.iter().for_each(|(name, bytes)| sandbox.write(name, bytes));
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -v 1048576 && exec "$0" info "$1""#, env!("CARGO_BIN_EXE_meshink"), name]);
    // Each thread reserves address space, and a large machine would have many.
    sandbox.confine(shell).env("RAYON_NUM_THREADS", "2").output().unwrap().into()
}

fn refuses(name: &str, bytes: impl AsRef<[u8]>, cause: &str) {
    capped(name, &[(name, bytes.as_ref())]).fails(1, &[name, cause]);
}

fn gltf(nodes: Vec<serde_json::Value>) -> String {
    let document = json!({
        "asset": { "version": "2.0" }, "scenes": [{ "nodes": [0] }], "nodes": nodes,
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 } }] }],
        "accessors": [{ "componentType": 5126, "type": "VEC3", "count": 3 }],
    });
    document.to_string()
}

#[test]
fn headers_that_claim_billions_are_refused() {
    refuses("m.stl", [&[0; 80][..], &[255; 4], &[0; 50]].concat(), "promises 4294967295 triangles");
    for format in ["ascii", "binary_big_endian"] {
        refuses(
            "m.ply",
            format!("ply\nformat {format} 1.0\nelement vertex 9000000000\nproperty float x\nend_header\n1 2 3"),
            "promises 9000000000",
        );
    }
    refuses("m.glb", [b"glTF", &[2, 0, 0, 0][..], &[255; 8], b"JSON{}"].concat(), "4294967295 bytes");
}

#[test]
fn node_cycles_and_explosive_instancing_are_refused() {
    refuses("m.gltf", gltf(vec![json!({ "children": [1] }), json!({ "children": [0], "mesh": 0 })]), "cycle");
    let doubling = |levels: usize| {
        gltf((1..=levels).map(|next| json!({ "children": [next, next] })).chain([json!({ "mesh": 0 })]).collect())
    };
    refuses("m.gltf", doubling(100), "instancing");
    refuses("m.gltf", doubling(25), "not enough memory");
}

#[test]
fn deep_nesting_is_refused() {
    refuses(
        "m.json",
        format!("{{\"vertices\": [], \"faces\": [], \"x\": {}", "[".repeat(1_000_000)),
        "nesting is more than 128 deep",
    );
}

#[test]
fn an_oversized_image_is_refused_and_the_model_kept() {
    for (side, cause) in [(60_000u16, "the limit is 1 to 16384"), (16_384, "not enough memory")] {
        // Only a TGA header.
        let image = [&[0, 0, 2][..], &[0; 9], &side.to_le_bytes(), &side.to_le_bytes(), &[32, 8]].concat();
        let obj = b"mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3";
        capped("m.obj", &[("m.obj", obj), ("m.mtl", b"newmtl m\nmap_Kd big.tga"), ("big.tga", &image)])
            .fails(0, &["big.tga", cause]);
    }
}

fn zip(entries: &[(String, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// One entry of a million spaces, whose size the archive gives as `size`.
fn claiming(name: &str, size: u32) -> Vec<u8> {
    const SIZE_IN_DIRECTORY: usize = 24;
    let mut bytes = zip(&[(name.into(), &[b' '; 1_000_000])]);
    let at = memchr::memmem::rfind(&bytes, b"PK\x01\x02").unwrap() + SIZE_IN_DIRECTORY;
    bytes[at..at + 4].copy_from_slice(&size.to_le_bytes());
    bytes
}

#[test]
fn archives_that_unpack_to_too_much_are_refused() {
    for (archive, entry) in [("m.zip", "m.obj"), ("m.3mf", "3D/3dmodel.model")] {
        refuses(archive, claiming(entry, 3 << 30), "the limit is 2 GiB");
        refuses(archive, claiming(entry, 3 << 29), "not enough memory");
        refuses(archive, claiming(entry, 1000), "larger than its declared");
    }
    let entries = Vec::from_iter((0..10_001).map(|number| (format!("{number}.obj"), &[][..])));
    refuses("m.zip", zip(&entries), "10001 entries");
}

#[test]
fn xml_that_grows_without_bound_is_refused() {
    let entity = |level: u32| format!("<!ENTITY e{} '{}'>", level + 1, format!("&e{level};").repeat(10));
    let entities: String = (0..12).map(entity).collect();
    refuses("m.dae", format!("<!DOCTYPE COLLADA [<!ENTITY e0 'x'>{entities}]><COLLADA>&e12;</COLLADA>"), "entities");
    refuses("m.dae", format!("<COLLADA>{}</COLLADA>", "<a/>".repeat(5_000_001)), "more elements than the limit");

    let object = |id: u32| {
        format!(
            "<object id='{}'><components>{}</components></object>",
            id + 1,
            format!("<component objectid='{id}'/>").repeat(2)
        )
    };
    let model = format!(
        "<model><resources><object id='0'><vertex x='0' y='0' z='0'/><triangle v1='0' v2='0' v3='0'/></object>{}</resources>\
         <build><item objectid='40'/></build></model>",
        (0..40).map(object).collect::<String>()
    );
    refuses("m.3mf", zip(&[("3D/3dmodel.model".into(), model.as_bytes())]), "instancing");
}

#[test]
fn compressed_streams_that_claim_too_much_are_refused() {
    let refuses_stream = |view: serde_json::Value, primitive: serde_json::Value, stream: &[u8], cause: &str| {
        let document = json!({
            "asset": { "version": "2.0" },
            "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 }, "extensions": primitive }] }],
            "accessors": [{ "bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3 }],
            "bufferViews": [{ "buffer": 0, "byteLength": stream.len(), "extensions": view }],
            "buffers": [{ "uri": "m.bin" }],
        });
        capped("m.gltf", &[("m.gltf", document.to_string().as_bytes()), ("m.bin", stream)])
            .fails(1, &["m.gltf", cause]);
    };
    let varint =
        |number: u32| [0, 7, 14, 21, 28].map(|shift| (number >> shift) as u8 & 127 | if shift < 28 { 128 } else { 0 });
    let draco = json!({ "KHR_draco_mesh_compression": { "bufferView": 0, "attributes": { "POSITION": 0 } } });
    for count in [20_000_000, 1_000_000_000] {
        // Each method's header, and then its counts of faces and points.
        for method in [&b"\0\0\0"[..], b"\x01\0\0\0"] {
            let stream = [b"DRACO\x02\x02\x01", method, &varint(count), &varint(count), &[0; 64]].concat();
            refuses_stream(json!({}), draco.clone(), &stream, "Draco data");
        }
    }
    let meshopt =
        json!({ "buffer": 0, "byteLength": 64, "byteStride": 12, "count": 1_000_000_000, "mode": "ATTRIBUTES" });
    refuses_stream(json!({ "EXT_meshopt_compression": meshopt }), json!({}), &[0xa0; 64], "claims 1000000000");

    let array = [&b"d"[..], &[u32::MAX / 8, 1, 8].map(u32::to_le_bytes).concat(), b"\x78\x01\x03\0\0\0\0\x01"].concat();
    let record = |name: &str, fields: u32, length: usize| {
        [&[1000, fields, length as u32].map(u32::to_le_bytes).concat()[..], &[name.len() as u8], name.as_bytes()]
            .concat()
    };
    let nested =
        [record("Objects", 0, 0), record("Geometry", 0, 0), record("Vertices", 1, array.len()), array].concat();
    refuses(
        "m.fbx",
        [&b"Kaydara FBX Binary  \0\x1a\0\xe8\x1c\0\0"[..], &nested, &[0; 1000]].concat(),
        "unpacks to far more",
    );
}
