//! What a glTF file says beyond its triangles: skins, morphs, instances, parts and clips.

use serde_json::json;

use crate::asset::{Pose, Posed, Unit};
use crate::mesh::Model;
use crate::testing::gltf::{Facing, Gltf, paint, puppet, with};

fn corners(model: &Model) -> [[f64; 3]; 2] {
    [model.facts.bounds.min, model.facts.bounds.max].map(|corner| corner.map(|value| (value * 1e3).round() / 1e3))
}

fn part_names(model: &Model) -> Vec<&str> {
    model.parts.list.iter().map(|part| part.name.as_str()).collect()
}

#[test]
fn a_skin_follows_its_joints_and_not_its_node() {
    let [min, max] = corners(&puppet().model());
    assert_eq!([min[0], max[0], min[1], max[1]], [-1.0, 4.0, -1.0, 1.0]);
}

#[test]
fn a_node_s_morph_weights_count_before_its_mesh_s() {
    let mut gltf = puppet();
    gltf.document["meshes"][0]["weights"] = json!([1.0]);
    assert_eq!(corners(&gltf.model())[1][2], 1.0);
    gltf.document["nodes"][0].as_object_mut().unwrap().remove("weights");
    assert_eq!(corners(&gltf.model())[1][2], 2.0);
}

#[test]
fn each_drawn_vertex_can_be_posed_again_from_its_source() {
    let model = puppet().model();
    let rest = Pose::at_rest(&model.rig);
    let posed = Posed::new(&model.rig, &rest);
    assert_eq!(model.sources.len(), model.mesh.vertices.len());
    for (vertex, source) in model.mesh.vertices.iter().zip(&model.sources) {
        let placed = &posed.place(&posed.items[source.item as usize], &[], &[])[source.vertex as usize];
        let drawn = vertex.position.coords.cast() * model.normalising.radius + model.normalising.centre;
        assert!((placed.position - drawn).norm() < 1e-5);
    }
}

#[test]
fn clips_are_kept_with_their_names_and_lengths() {
    let model = puppet().model();
    let clips: Vec<_> = model.rig.clips.iter().map(|clip| (clip.name.as_str(), clip.seconds())).collect();
    assert_eq!((clips, model.facts.unit), (vec![("nod", 1.5)], Some(Unit::Metre)));
}

#[test]
fn a_joint_that_does_not_exist_costs_no_geometry() {
    let mut gltf = puppet();
    gltf.document["skins"][0]["joints"][1] = 99.into();
    let facts = gltf.model().facts;
    assert!(facts.triangles == 2 && facts.warnings.concat().contains("skin"), "{facts:?}");
}

#[test]
fn every_instance_is_placed() {
    let mut gltf = Gltf::new();
    let card = gltf.card(0.0, paint([1.0; 4]));
    let attributes = json!({
        "TRANSLATION": gltf.floats(&[[0.0; 3], [5.0, 0.0, 0.0], [0.0, 0.0, 2.0]]),
        "SCALE": gltf.floats(&[[1.0; 3], [2.0; 3], [1.0; 3]]),
    });
    gltf.show(
        card,
        json!({ "translation": [0, 1, 0], "extensions": { "EXT_mesh_gpu_instancing": { "attributes": attributes } } }),
    );
    let model = gltf.model();
    assert_eq!((model.facts.triangles, corners(&model)), (6, [[-1.0, -1.0, 0.0], [7.0, 3.0, 2.0]]));
}

#[test]
fn a_hidden_node_hides_its_children() {
    let mut gltf = Gltf::new().with_card(0.0, paint([1.0; 4]));
    let child = gltf.add("nodes", json!({ "mesh": 0, "translation": [9, 0, 0] }));
    gltf.root(json!({ "children": [child], "extensions": { "KHR_node_visibility": { "visible": false } } }));
    assert_eq!(gltf.model().facts.triangles, 2);
}

#[test]
fn parts_are_the_nodes_that_have_meshes() {
    let mut gltf = Gltf::new();
    let cube = gltf.cube(1.0, Facing::Out, paint([1.0; 4]));
    gltf.show(cube, json!({ "name": "crate" }));
    gltf.root(json!({ "name": "lamp" }));
    gltf.root(json!({ "name": "box", "mesh": 0, "translation": [4, 0, 0], "scale": [0.5, 0.5, 0.5] }));
    let model = gltf.model();
    assert_eq!(part_names(&model), ["crate", "box"]);
    let part = &model.parts.list[1];
    assert_eq!((part.triangles, part.bounds.min, part.bounds.max), (12, [3.5, -0.5, -0.5], [4.5, 0.5, 0.5]));
    assert!((model.facts.volume.unwrap() - 9.0).abs() < 1e-4);
}

#[test]
fn primitives_that_share_an_accessor_take_only_their_own_vertices() {
    const QUADS: u16 = 200;
    let mut gltf = Gltf::new();
    let corner = |n: u16| [f32::from(n / 4) * 2.0 + f32::from(n % 2), f32::from(n / 2 % 2), 0.0];
    let positions = gltf.floats(&(0..4 * QUADS).map(corner).collect::<Vec<_>>());
    let targets = json!([{ "POSITION": positions }]);
    let mut primitive = |quad: u16| {
        let indices = gltf.shorts(&[0, 1, 2, 2, 1, 3].map(|corner| [4 * quad + corner]));
        json!({ "attributes": { "POSITION": positions }, "indices": indices, "targets": targets })
    };
    let primitives: Vec<_> = (0..QUADS).map(&mut primitive).collect();
    let mesh = gltf.add("meshes", json!({ "primitives": primitives }));
    gltf.root(json!({ "mesh": mesh }));
    let model = gltf.model();
    let kept = model.rig.deformers[0].as_ref().unwrap().positions.len();
    assert_eq!((model.facts.triangles, kept), (2 * usize::from(QUADS), 4 * usize::from(QUADS)));
}

#[test]
fn what_is_not_drawn_is_named() {
    let coated =
        with(paint([1.0; 4]), json!({ "extensions": { "KHR_materials_clearcoat": { "clearcoatFactor": 1 } } }));
    let mut gltf = Gltf::new().with_card(0.0, coated);
    gltf.document["extensionsUsed"] = json!(["KHR_materials_clearcoat", "KHR_texture_transform"]);
    let lines = with(gltf.card(1.0, paint([1.0; 4])), json!({ "mode": 1 }));
    gltf.show(lines, json!({}));
    let warnings = gltf.model().facts.warnings.concat();
    assert!(
        warnings.contains("clearcoat") && warnings.contains("lines") && !warnings.contains("transform"),
        "{warnings}"
    );
}
