//! Files that ask for far too much, under a 1 GiB memory cap.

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
