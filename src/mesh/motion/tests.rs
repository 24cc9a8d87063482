use std::f32::consts::FRAC_1_SQRT_2;

use nalgebra::Vector3;
use serde_json::{Value, json};

use super::*;
use crate::geometry::Bounds;
use crate::mesh::subdivide::Subdivision;
use crate::progress::Progress;
use crate::testing::gltf::{Facing, Gltf, paint, puppet};
use crate::testing::settings;

fn posed(model: &Model, assignments: &str) -> Arc<Mesh> {
    settings(&format!("clip.name=0 {assignments}")).mesh_of(model)
}

fn in_file(model: &Model, mesh: &Mesh, point: Point) -> Vector3<f64> {
    let at_rest = mesh.posing.as_ref().map_or(point, |posing| posing.root.to_file(point).cast().into());
    model.normalising.to_file(at_rest)
}

/// Checks where the vertex that is nearest to `from` at rest has gone.
#[track_caller]
fn assert_goes(model: &Model, assignments: &str, from: [f64; 3], to: [f64; 3]) {
    let distance =
        |index: &usize| (model.normalising.to_file(model.mesh.positions[*index]) - Vector3::from(from)).norm();
    let index = (0..model.mesh.positions.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
    let mesh = posed(model, assignments);
    let found = in_file(model, &mesh, mesh.positions[index]);
    assert!(distance(&index) < 1e-4 && (found - Vector3::from(to)).norm() < 1e-4, "{found:?} at {assignments}");
}

/// A card whose node is moved by one channel with keys at 1 and 3 seconds. The clip lasts 4.
fn moved_card<const N: usize>(path: &str, interpolation: &str, values: &[[f32; N]]) -> Model {
    let mut gltf = Gltf::new();
    let card = gltf.card(0.0, paint([1.0; 4]));
    let node = gltf.show(card, json!({}));
    let idle = gltf.root(json!({}));
    let channels = [
        gltf.channel(node, path, interpolation, &[1.0, 3.0], values),
        gltf.channel(idle, "scale", "LINEAR", &[4.0], &[[1.0; 3]]),
    ];
    gltf.clip("move", channels);
    gltf.model()
}

const CORNER: [f64; 3] = [1.0, 1.0, 0.0];

#[test]
fn steps_hold_each_key_until_the_next() {
    let model = moved_card("translation", "STEP", &[[2.0, 0.0, 0.0], [6.0, 0.0, 0.0]]);
    for (time, x) in [(0.0, 3.0), (2.99, 3.0), (3.0, 7.0), (3.9, 7.0)] {
        assert_goes(&model, &format!("time={time}"), CORNER, [x, 1.0, 0.0]);
    }
}

#[test]
fn a_part_that_is_scaled_to_nothing_at_rest_grows() {
    let mut gltf = Gltf::new().with_cube(1.0, Facing::Out, paint([1.0; 4]));
    let cube = gltf.cube(0.01, Facing::Out, paint([1.0; 4]));
    let node = gltf.show(cube, json!({ "translation": [0, 2, 0], "scale": [0, 0, 0] }));
    let growing = gltf.channel(node, "scale", "LINEAR", &[0.0, 2.0], &[[0.0; 3], [100.0; 3]]);
    gltf.clip("grow", [growing]);
    let model = gltf.model();
    for (time, volume) in [(0.0, 8.0), (1.0, 9.0)] {
        let found = model.report(&posed(&model, &format!("time={time}"))).facts.volume.unwrap();
        assert!((found - volume).abs() < 0.01, "{found} at {time}");
    }
}

#[test]
fn a_cavity_counts_in_any_pose() {
    let mut gltf = Gltf::new().with_cube(4.0, Facing::In, paint([1.0; 4]));
    let tank = gltf.cube(5.0, Facing::Out, paint([1.0; 4]));
    let node = gltf.show(tank, json!({}));
    let swelling = gltf.channel(node, "scale", "LINEAR", &[0.0, 2.0], &[[1.0; 3], [3.0, 1.0, 1.0]]);
    gltf.clip("swell", [swelling]);
    let model = gltf.model();
    assert!((model.report(&posed(&model, "time=1")).facts.volume.unwrap() - 1488.0).abs() < 0.1);
}

#[test]
fn linear_keys_are_mixed_and_the_clip_loops() {
    let model = moved_card("scale", "LINEAR", &[[1.0; 3], [5.0, 3.0, 1.0]]);
    for time in [1.5, 5.5, 401.5] {
        assert_goes(&model, &format!("time={time}"), CORNER, [2.0, 1.5, 0.0]);
    }
}

#[test]
fn a_rotation_turns_evenly_and_the_short_way() {
    // A quarter turn about z, given as its negative.
    let model = moved_card("rotation", "LINEAR", &[[0.0, 0.0, 0.0, 1.0], [0.0, 0.0, -FRAC_1_SQRT_2, -FRAC_1_SQRT_2]]);
    // At 45° + 22.5°, and √2 from the axis.
    assert_goes(&model, "time=1.5", CORNER, [0.541_196, 1.306_563, 0.0]);
}

#[test]
fn cubic_keys_follow_their_tangents() {
    let x = |value: f32| [value, 0.0, 0.0];
    let model = moved_card("translation", "CUBICSPLINE", &[x(99.0), x(1.0), x(4.0), x(-2.0), x(3.0), x(99.0)]);
    // A quarter of the way: 27/32 · 1 + 9/64 · 2 · 4 + 5/32 · 3 − 3/64 · 2 · −2 = 2.625.
    assert_goes(&model, "time=1.5", CORNER, [3.625, 1.0, 0.0]);
    assert_goes(&model, "time=0.5", CORNER, [2.0, 1.0, 0.0]);
}

#[test]
fn eight_joints_share_a_vertex_by_their_weights() {
    let mut gltf = Gltf::new();
    let mut card = gltf.card(0.0, paint([1.0; 4]));
    card["attributes"]["JOINTS_0"] = gltf.shorts(&[[0, 1, 2, 3]; 4]).into();
    card["attributes"]["JOINTS_1"] = gltf.shorts(&[[4, 5, 6, 7]; 4]).into();
    card["attributes"]["WEIGHTS_0"] = gltf.floats(&[[0.2, 0.2, 0.1, 0.1]; 4]).into();
    card["attributes"]["WEIGHTS_1"] = gltf.floats(&[[0.1; 4]; 4]).into();
    gltf.show(card, json!({ "skin": 0 }));
    let joints: Vec<usize> = (0..8).map(|_| gltf.root(json!({}))).collect();
    gltf.add("skins", json!({ "joints": joints }));
    let mut channels: Vec<_> =
        (0..7).map(|k| gltf.channel(joints[k], "translation", "LINEAR", &[1.0], &[[0.0, 0.0, k as f32]])).collect();
    channels.push(gltf.channel(joints[7], "rotation", "LINEAR", &[1.0], &[[0.0, 0.0, 1.0, 0.0]]));
    gltf.clip("spread", channels);
    // z is 0.2 · 1 + 0.1 · (2 + 3 + 4 + 5 + 6), and a tenth goes to the opposite corner.
    assert_goes(&gltf.model(), "", CORNER, [0.8, 0.8, 2.2]);
}

#[test]
fn a_joint_moves_its_vertices_from_where_they_were_bound() {
    let model = puppet().model();
    // The head is bound at (0, 1, 0), rests at (3, 1, 0), and is at (0, 0.5, 0) by then.
    assert_goes(&model, "time=0.375", [4.0, 1.0, 0.0], [1.0, 0.5, 0.0]);
    assert_goes(&model, "time=0.375", [1.0, -1.0, 0.0], [1.0, -1.0, 0.0]);
}

#[test]
fn a_cycle_in_the_skeleton_is_a_warning() {
    let mut gltf = puppet();
    gltf.document["nodes"][1]["children"] = json!([2]);
    let model = gltf.model();
    assert!(model.facts.warnings[0].contains("cycle") && model.facts.bounds == puppet().model().facts.bounds);
}

#[test]
fn morph_targets_go_by_the_clip_and_then_by_the_settings() {
    let mut gltf = Gltf::new();
    let mut card = gltf.card(0.0, paint([1.0; 4]));
    let [tilt, widen] = [[[0.0; 3], [0.0; 3], [0.0, 0.0, 8.0], [0.0, 0.0, 8.0]], [[2.0, 0.0, 0.0]; 4]];
    card["targets"] = json!([{ "POSITION": gltf.floats(&tilt) }, { "POSITION": gltf.floats(&widen) }]);
    let node = gltf.show(card, json!({}));
    gltf.document["meshes"][0]["extras"] = json!({ "targetNames": ["tilt", "shift"] });
    let channel = gltf.channel(node, "weights", "LINEAR", &[0.0, 2.0], &[[0.0], [1.0], [1.0], [0.0]]);
    gltf.clip("morph", [channel]);
    let model = gltf.model();
    assert_goes(&model, "time=0.5", CORNER, [2.5, 1.0, 2.0]);
    assert_goes(&model, "time=0.5 clip.morphs=shift=-1", CORNER, [-1.0, 1.0, 2.0]);
    let tilted = Vector::new(0.0, -FRAC_1_SQRT_2, FRAC_1_SQRT_2);
    assert!(posed(&model, "time=0.5").vertices.iter().all(|vertex| (vertex.normal - tilted).norm() < 1e-4));
}

#[test]
fn normals_turn_and_lean_with_the_surface() {
    let turned = moved_card("rotation", "STEP", &[[0.0, FRAC_1_SQRT_2, 0.0, FRAC_1_SQRT_2]; 2]);
    let mesh = posed(&turned, "");
    let is_along_x = |normal: &Vector| (normal - Vector::x()).norm() < 1e-5;
    assert!(
        mesh.vertices.iter().all(|vertex| is_along_x(&vertex.normal))
            && mesh.smooth_normals(0.1).iter().all(is_along_x)
    );
}

/// Two cubes of side 2. The second starts `apart` along x, and moves by `way` in a second.
fn two_cubes(apart: f32, way: [f32; 3]) -> Model {
    let mut gltf = Gltf::new().with_cube(1.0, Facing::Out, paint([1.0; 4]));
    let cube = gltf.cube(1.0, Facing::Out, paint([1.0; 4]));
    let node = gltf.show(cube, json!({ "translation": [apart, 0, 0] }));
    let keys = [[apart, 0.0, 0.0], [apart + way[0], way[1], way[2]], [apart, 0.0, 0.0]];
    let channel = gltf.channel(node, "translation", "LINEAR", &[0.0, 1.0, 2.0], &keys);
    gltf.clip("move", [channel]);
    gltf.model()
}

#[test]
fn parts_that_touch_at_rest_come_apart_whole() {
    let model = two_cubes(2.0, [3.0, 0.0, 0.0]);
    let finer = Subdivision::default().apply(&model, &Progress::default()).unwrap();
    for model in [model, finer] {
        let area = model.facts.area;
        let facts = model.report(&posed(&model, "time=1")).facts;
        assert!((facts.area / area - 1.0).abs() < 1e-4 && facts.bounds.size().x > 6.0);
    }
}

#[test]
fn a_subdivided_pose_is_the_pose_subdivided() {
    let subdivided = |model: &Model| Subdivision::default().apply(model, &Progress::default()).unwrap();
    let mut bent = puppet();
    bent.document["nodes"][1]["translation"] = json!([0, 1, 0]);
    let moving = subdivided(&subdivided(&puppet().model()));
    let still = subdivided(&subdivided(&bent.model()));
    let mesh = posed(&moving, "time=0.75");
    for &position in &mesh.positions {
        let place = still.normalising.to_model(in_file(&moving, &mesh, position));
        assert!(still.mesh.positions.iter().any(|other| (other - place).norm() < 1e-4));
    }
    assert!((moving.report(&mesh).facts.area / still.facts.area - 1.0).abs() < 1e-4);
}

#[test]
fn intersections_come_and_go_with_the_pose() {
    let model = two_cubes(3.0, [-2.0, 1.0, 1.0]);
    let length = |time: &str| {
        let mesh = posed(&model, time);
        mesh.intersections().iter().map(|curve| curve.length()).sum::<f32>() / mesh.scale()
            * model.normalising.radius as f32
    };
    // They then share a cube of side 1, six of whose edges lie on both.
    assert!(length("time=0") == 0.0 && (length("time=1") - 6.0).abs() < 1e-3);
}

#[test]
fn no_analysis_is_done_for_a_pose() {
    let model = crate::testing::bundled("rabbit-hop.glb");
    let [early, late] = ["time=0.1", "time=0.45"].map(|time| posed(&model, time));
    assert!(Arc::ptr_eq(&early.creases(true), &late.creases(true)) && Arc::ptr_eq(&early.backs(), &model.mesh.backs()));
    assert!(Arc::ptr_eq(&early.paint().accents, &model.mesh.paint().accents));
    let progress = Progress::default();
    assert!(late.hatching(0.1, &progress).vertices == model.mesh.hatching(0.1, &progress).vertices);
    for triangle in (0..model.mesh.triangles.len()).step_by(97) {
        let origin = model.mesh.centroid(triangle);
        let carried = late.carry_point(crate::mesh::analysis::curve::CurvePoint::on(triangle, origin));
        assert!((late.origin_of(triangle, carried.position) - origin).norm() < 2e-3);
    }
}

#[test]
fn every_pose_is_within_the_stage_and_the_floor_stays_put() {
    let model = two_cubes(3.0, [0.0, 9.0, 4.0]);
    let meshes: Vec<_> =
        (0..20).map(|step| posed(&model, &format!("clip.frame_all=true time={}", step as f32 * 0.1))).collect();
    for mesh in &meshes {
        assert!(mesh.positions.iter().all(|position| position.coords.norm() <= 1.0));
        assert!(
            Bounds::of(mesh.hull().iter()).contains(Bounds::of(&mesh.positions)) && mesh.hull() == meshes[0].hull()
        );
        assert!((in_file(&model, mesh, mesh.posing.as_ref().unwrap().foot).y + 1.0).abs() < 1e-4);
    }
}

#[test]
fn in_place_takes_out_the_travel_but_not_the_rise() {
    let model = moved_card("translation", "LINEAR", &[[0.0; 3], [8.0, 2.0, 0.0]]);
    assert_goes(&model, "time=2 clip.in_place=true", CORNER, [1.0, 2.0, 0.0]);
}

#[test]
fn a_spring_trails_swings_past_and_comes_to_rest() {
    let model = moved_card("translation", "LINEAR", &[[0.0; 3], [8.0, 0.0, 0.0]]);
    let lag =
        |time: f32| posed(&model, &format!("clip.frame_all=true time={time}")).posing.as_ref().unwrap().lags(0.5)[0].x;
    // At 0.1 the clip has just jumped back to its start.
    assert!(lag(2.0) < 0.0 && lag(3.2) > 0.0 && lag(3.9) == 0.0 && lag(0.1).abs() < 1e-5);
}

#[test]
fn a_clip_is_found_by_name_in_any_case_or_by_number() {
    let mut gltf = puppet();
    let clip = gltf.document["animations"][0].clone();
    let named = |name: &str| crate::testing::gltf::with(clip.clone(), json!({ "name": name }));
    gltf.document["animations"] = Value::from_iter(["Rig|Walk", "run", "Run", "0", "run"].map(named));
    let model = gltf.model();
    let mut clip = ClipSettings::default();
    for (name, number) in [("walk", 0), ("Run", 2), ("RUN", 1), ("0", 3), ("4", 4)] {
        clip.name = name.into();
        assert_eq!(clip.number(&model), Some(number), "{name}");
    }
    clip.choose(&model, Some(4));
    assert_eq!(clip.number(&model), Some(4));
    clip.name = "5".into();
    assert!(
        clip.check(&model).unwrap_err().to_string().ends_with("no clip '5'; its clips are Rig|Walk, run, Run, 0, run")
    );
}

#[test]
fn a_clip_that_shrinks_or_flings_everything_stays_finite() {
    for size in [0.0, 3e38] {
        let mesh = posed(&moved_card("scale", "LINEAR", &[[size; 3]; 2]), "clip.frame_all=true");
        let is_sound =
            |vertex: &crate::mesh::Vertex| vertex.position.coords.norm() <= 1.0 && vertex.normal.norm() > 0.99;
        assert!(mesh.vertices.iter().all(is_sound), "{size}");
    }
}
