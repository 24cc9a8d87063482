use std::sync::{Arc, LazyLock};

use proptest::prelude::*;

use crate::formats::npr;
use crate::mesh::{Model, Needs};
use crate::progress::Progress;
use crate::testing::gltf::{everything, puppet};
use crate::testing::{self, Studio, bundled, cube, load_files};

fn written(model: &Model) -> Vec<u8> {
    let mut bytes = Vec::new();
    npr::write(model, &model.mesh.hatching(0.2, &Progress::default()), &mut bytes).unwrap();
    bytes
}

#[test]
fn a_prepared_model_needs_no_analysis_and_draws_the_same() {
    let mut studio = Studio::new(bundled("teapot"), 160);
    let reopened = load_files(&[("teapot.npr", &written(&studio.scene.model))]).unwrap();
    assert!(reopened.mesh.is_prepared(Needs { hatching: Some(0.2), ..Needs::default() }));
    let styles = ["style=hatch", "style=comic"];
    let before = styles.map(|style| studio.draw(style));
    studio.scene.replace_model(reopened);
    assert!(styles.map(|style| studio.draw(style)) == before);
}

#[test]
fn version_1_still_opens_whole() {
    let model = load_files(&[("kept.npr", include_bytes!("../../../tests/fixtures/tile-v1.npr"))]).unwrap();
    assert!(model.mesh.is_prepared(Needs { hatching: Some(0.3), ..Needs::default() }));
    assert_eq!(
        (model.facts.triangles, model.facts.bounds.max, &model.facts.materials),
        (3, [2.0, 1.0, 0.0], &vec!["glaze".into(), "clay".into()])
    );
    let [glaze, clay] = [0, 1].map(|submesh| model.mesh.material_of(&model.mesh.submeshes[submesh]));
    let map = glaze.maps.base.as_ref().unwrap();
    assert_eq!((map.image.pixels.get_pixel(0, 0).0, map.uv_scale, clay.opacity), ([0, 0, 255, 255], [2.0, 3.0], 0.5));
    assert_eq!(clay.colour.unwrap().bytes(), [255, 128, 0]);
}

#[track_caller]
fn assert_holds_everything(reopened: Model) {
    let model = everything().model();
    assert!(
        reopened.rig == model.rig
            && reopened.parts == model.parts
            && reopened.sources.len() == reopened.mesh.vertices.len()
    );
    assert_eq!(serde_json::json!(reopened.facts), serde_json::json!(model.facts));
    let mut studio = Studio::new(model, 96);
    let views = ["style=phong camera.zoom=3", "style=phong camera.zoom=3 camera.azimuth=200"];
    let before = views.map(|view| studio.draw(view));
    studio.scene.replace_model(reopened);
    assert!(views.map(|view| studio.draw(view)) == before);
}

#[test]
fn rigs_parts_sides_and_maps_are_saved() {
    assert_holds_everything(load_files(&[("all.npr", &written(&everything().model()))]).unwrap());
}

#[test]
fn version_2_still_opens_whole() {
    let kept = include_bytes!("../../../tests/fixtures/everything-v2.npr");
    assert_holds_everything(load_files(&[("kept.npr", kept)]).unwrap());
}

/// Subdivided twice, with clips.
fn fine_puppet() -> Arc<Model> {
    let mut scene = testing::scene(puppet().model(), "subdivide.levels=2 subdivide.creases=true");
    scene.prepare(&Progress::default()).unwrap();
    scene.model
}

#[test]
fn a_subdivided_model_keeps_its_clips_also_from_version_3() {
    let (model, posing) = (fine_puppet(), testing::settings("clip.name=nod time=0.6"));
    for bytes in [&written(&model)[..], include_bytes!("../../../tests/fixtures/subdivided-v3.npr")] {
        let reopened = load_files(&[("fine.npr", bytes)]).unwrap();
        let [before, after] = [&*model, &reopened].map(|model| posing.mesh_of(model));
        assert!(after.posing.is_some() && before.positions.len() == after.positions.len());
        assert!(before.positions.iter().zip(&after.positions).all(|(a, b)| (a - b).norm() < 1e-5));
    }
}

#[test]
fn it_holds_no_folder_of_its_author_s() {
    let obj = b"mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3";
    let model = load_files(&[("m.obj", obj), ("m.mtl", b"newmtl a\nmap_Kd C:/clients/lost.png")]).unwrap();
    assert!(
        model.facts.warnings[0].contains("clients") && memchr::memmem::find(&written(&model), b"clients").is_none()
    );
}

#[test]
fn it_keeps_its_cavities() {
    let reopened = load_files(&[("tanks.npr", &written(&testing::hollow_boxes(3)))]).unwrap();
    let guessed = reopened.guess_facings();
    assert!(guessed == reopened.facings && !guessed.0.is_empty());
}

#[test]
fn truncated_corrupt_and_newer_files_are_refused_by_name() {
    let good = written(&cube());
    let changed = |at: usize| [&good[..at], &[good[at] + 1], &good[at + 1..]].concat();
    for (bytes, wanted) in [
        (good[..200].to_vec(), "truncated"),
        (good[..9].to_vec(), "cut short"),
        (changed(300), "corrupt"),
        (changed(8), "version 4, from a newer"),
        (changed(1), "does not begin"),
    ] {
        let message = load_files(&[("cube.npr", &bytes)]).unwrap_err();
        assert!(message.contains("cube.npr") && message.contains(wanted), "{message}");
    }
}

proptest! {
    #![proptest_config(testing::seeded(1500))]

    #[test]
    fn a_change_behind_a_right_checksum_gives_an_error_or_a_usable_model(at in any::<prop::sample::Index>(), byte in any::<u8>()) {
        static GOOD: LazyLock<Vec<u8>> = LazyLock::new(|| written(&everything().model()));
let mut bytes = GOOD.clone();
        *at.get_mut(&mut bytes[24..]) = byte;
        let checksum = crc32fast::hash(&bytes[24..]);
        bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
        if let Ok(model) = npr::read("cube.npr", &bytes) {
            prop_assert!(model.mesh.hatching(0.5, &Progress::default()).fits(&model.mesh));
        }
    }
}
