use image::{Rgba, RgbaImage};
use serde_json::{Value, json};

use super::writers::{Plain, glb};
use crate::asset::AlphaMode;
use crate::geometry::Vector;
use crate::mesh::Model;
use crate::testing::gltf::Gltf;
use crate::testing::{first_material, load_files, png};

fn square() -> Plain {
    Plain {
        positions: vec![[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]],
        triangles: vec![[0, 1, 2], [2, 1, 3]],
    }
}

fn changed(change: impl FnOnce(&mut Value)) -> Result<Model, String> {
    let (mut document, buffer) = square().gltf();
    change(&mut document);
    load_files(&[
        ("m.glb", &glb(&document, &buffer)),
        ("a b.png", &png(&RgbaImage::from_pixel(1, 1, Rgba([9, 9, 9, 0])))),
    ])
}

/// Adds an accessor with a buffer of its own, and returns its index.
fn add_accessor(document: &mut Value, bytes: &[u8], accessor: Value) -> usize {
    let mut gltf = Gltf { document: document.take() };
    let index = gltf.accessor(bytes, accessor);
    *document = gltf.document;
    index
}

#[test]
fn nodes_transform_instance_and_mirror() {
    let model = changed(|document| {
        document["nodes"] = json!([
            { "children": [1, 2], "translation": [10, 0, 0], "scale": [2, 2, 2] },
            { "mesh": 0, "scale": [-1, 1, 1], "translation": [-1, 0, 0] },
            { "mesh": 0, "rotation": [0, 0, 0.5f64.sqrt(), 0.5f64.sqrt()], "translation": [3, 0, 1] },
            { "mesh": 0, "name": "in no scene" },
        ]);
    })
    .unwrap();
    let bounds = model.facts.bounds;
    assert_eq!(
        (model.facts.triangles, bounds.min.map(f64::round), bounds.max.map(f64::round)),
        (4, [6.0, 0.0, 0.0], [16.0, 2.0, 2.0])
    );
    assert!(model.mesh.vertices.iter().all(|vertex| vertex.normal.dot(&Vector::z()) > 0.999));
}

#[test]
fn a_far_translation_keeps_the_detail() {
    let model = changed(|document| {
        document["nodes"][0] = json!({ "mesh": 0, "matrix": [0.01,0,0,0, 0,0.01,0,0, 0,0,1,0, 5034000.05,0,0,1] })
    })
    .unwrap();
    assert!((model.facts.area - 1e-4).abs() < 1e-8);
}

#[test]
fn strips_and_fans_are_cut_and_lines_are_passed_over() {
    let with_mode = |mode| {
        changed(|document| {
            document["meshes"][0]["primitives"][0] = json!({ "attributes": { "POSITION": 0 }, "mode": mode })
        })
    };
    assert!(
        [5, 6]
            .map(|mode| with_mode(mode).unwrap().facts)
            .iter()
            .all(|facts| facts.triangles == 2 && (facts.area - 1.0).abs() < 1e-5)
    );
    assert!(with_mode(1).unwrap_err().contains("no faces"));
}

#[test]
fn colours_are_encoded_and_uvs_placed() {
    let model = changed(|document| {
        let colours = add_accessor(document, &[55; 16], json!({ "componentType": 5121, "normalized": true, "type": "VEC4", "count": 4 }));
        let uvs = add_accessor(document, bytemuck::bytes_of(&[0.25f32; 8]), json!({ "componentType": 5126, "type": "VEC2", "count": 4 }));
        document["meshes"][0]["primitives"][0] = json!({ "attributes": { "POSITION": 0, "COLOR_0": colours, "TEXCOORD_1": uvs }, "indices": 1, "material": 0 });
        let texture = json!({ "index": 0, "texCoord": 1, "extensions": { "KHR_texture_transform": { "scale": [2, 1], "offset": [0, 0.125] } } });
        document["materials"] = json!([{ "pbrMetallicRoughness": { "baseColorFactor": [0.2158, 0, 1, 0.5], "baseColorTexture": texture } }]);
        (document["textures"], document["images"]) = (json!([{ "source": 0 }]), json!([{ "uri": "a%20b.png" }]));
    })
    .unwrap();
    let material = first_material(&model);
    assert_eq!(
        (material.colour.unwrap().bytes(), model.mesh.vertices[0].colour, model.mesh.vertices[0].uv),
        ([128, 0, 255], [128, 128, 128, 55], [0.5, 0.625])
    );
    // Alpha counts only where the material says so.
    assert_eq!((material.opacity, material.alpha_mode), (1.0, AlphaMode::Opaque));
}

#[test]
fn sparse_values_replace_the_dense_ones() {
    let model = changed(|document| {
        add_accessor(
            document,
            bytemuck::bytes_of(&[7f32, 7.0, 7.0]),
            json!({ "componentType": 5126, "type": "VEC3", "count": 1 }),
        );
        document["accessors"][0]["sparse"] = json!({ "count": 1, "indices": { "bufferView": 1, "byteOffset": 10, "componentType": 5123 }, "values": { "bufferView": 2 } });
    });
    assert_eq!(model.unwrap().facts.bounds.max, [7.0; 3]);
}

#[test]
fn a_fault_in_a_material_or_an_unused_part_never_costs_the_geometry() {
    let model = changed(|document| {
        document["materials"] =
            json!([{ "pbrMetallicRoughness": { "baseColorFactor": "red", "baseColorTexture": { "index": 0 } } }]);
        (document["textures"], document["images"]) =
            (json!([{ "source": 0 }]), json!([{ "uri": "https://localhost/gone.png" }]));
        document["meshes"][0]["primitives"][0]["material"] = 0.into();
        (document["animations"], document["extensionsUsed"]) = (json!([7]), json!(["KHR_draco_mesh_compression"]));
    });
    let warnings = model.unwrap().facts.warnings;
    assert!(
        warnings.len() == 2 && ["gone.png", "clip 0"].iter().all(|name| warnings.concat().contains(name)),
        "{warnings:?}"
    );
}

#[test]
fn damage_is_refused_by_name() {
    let chain: Vec<Value> =
        (1..=200).map(|child| json!({ "children": [child] })).chain([json!({ "mesh": 0 })]).collect();
    for (pointer, value, wanted) in [
        ("/nodes/0", json!({ "children": [0] }), "cycle"),
        ("/nodes", chain.into(), "128 deep"),
        ("/nodes/0/mesh", json!(4), "mesh 4"),
        ("/accessors/0/count", json!(3), "uses vertex 3"),
        ("/accessors/0/count", json!(4_000_000_000u64), "past the end"),
        ("/bufferViews/1/byteLength", json!(999), "999 bytes"),
        ("/asset/version", json!("1.0"), "version 1.0"),
    ] {
        let message = changed(|document| *document.pointer_mut(pointer).unwrap() = value).unwrap_err();
        assert!(message.contains(wanted), "{message}");
    }
    assert!(
        changed(|document| document["extensionsRequired"] = json!(["ACME_unheard_of"]))
            .unwrap_err()
            .contains("ACME_unheard_of")
    );
}
