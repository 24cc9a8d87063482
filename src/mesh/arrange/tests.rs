use proptest::prelude::*;

use super::*;
use crate::markup::{PartRule, Plane};
use crate::mesh::Report;
use crate::params::Colour;
use crate::testing::gltf::{puppet, room};
use crate::testing::{self, any_faceted_solid, box_text, boxes, bundled, circle, cube, grid, hollow_boxes, settings};

fn arranged(model: Model, assignments: &str) -> Arc<Model> {
    Arc::new(model).arrange(&settings(assignments).explanation).unwrap()
}

fn report(model: &Model) -> Report {
    model.report(&model.mesh)
}

/// In the file's units.
fn cap_area(model: &Model) -> f64 {
    let triangles = model.arranged.iter().flat_map(|arranged| &arranged.caps).flat_map(|cap| &cap.triangles);
    let area: f32 = triangles.map(|&triangle| model.mesh.triangle_area(triangle as usize)).sum();
    f64::from(area) * model.normalising.radius.powi(2)
}

/// By the divergence theorem, which needs no faces to share their edges.
fn enclosed(model: &Model) -> f64 {
    let corners =
        (0..model.mesh.triangles.len()).map(|triangle| model.mesh.corners(triangle).map(|corner| corner.coords));
    f64::from(corners.map(|[a, b, c]| a.dot(&b.cross(&c)) / 6.0).sum::<f32>()) * model.normalising.radius.powi(3)
}

#[track_caller]
fn assert_near(found: f64, wanted: f64) {
    assert!((found - wanted).abs() <= 2e-3 * wanted, "{found} is not {wanted}");
}

#[test]
fn planes_remove_only_the_corner_that_they_share() {
    for (planes, area, volume) in [
        ("z=0.5", 4.0, 4.0),
        ("z=0.25,flip", 4.0, 6.0),
        ("x=0.5+y=0.75", 3.0, 7.0),
        ("x=0.5+y=0.5+z=0.5,flip", 3.0, 7.0),
        ("x=0.25+x=0.75,flip", 8.0, 4.0),
    ] {
        let model = arranged(cube(), &format!("section.planes={planes}"));
        assert_near(cap_area(&model), area);
        assert_near(enclosed(&model), volume);
    }
    assert_near(report(&arranged(cube(), "section.planes=z=0.25")).facts.bounds.size().z, 0.5);
}

#[test]
fn a_cap_has_the_holes_of_its_solid() {
    let ring = grid(96, 48, |u, v| {
        let ([cos, sin], [out, up]) = (circle(u), circle(v));
        [(3.0 + out) * cos, up, (3.0 + out) * sin]
    });
    assert_near(cap_area(&arranged(ring, "section.planes=y=0.5")), std::f64::consts::PI * (16.0 - 4.0));
    let hollow = boxes(&[("", [-2.0; 3], [2.0; 3]), ("", [-1.0; 3], [1.0; 3])]);
    assert_near(cap_area(&arranged(hollow, "section.planes=y=0.5")), 12.0);
}

#[test]
fn cavities_count_however_many_there_are_and_whatever_is_hidden_or_subdivided() {
    assert_near(hollow_boxes(100).facts.volume.unwrap(), 48_800.0);
    for (assignments, count) in [("parts.only=tank7", 1.0), ("parts.hide=tank1*", 89.0), ("parts.explode=1", 100.0)] {
        assert_near(report(&arranged(hollow_boxes(100), assignments)).facts.volume.unwrap(), 488.0 * count);
    }
    let cut = arranged(hollow_boxes(100), "section.planes=z=0.5");
    assert_near(cap_area(&cut), 3600.0);
    assert!((report(&cut).facts.volume.unwrap() / 24_400.0 - 1.0).abs() < 0.1);
    let finer = settings("subdivide.creases=true").subdivide.apply(&hollow_boxes(2), &Default::default()).unwrap();
    assert_near(finer.facts.volume.unwrap(), 976.0);
}

#[test]
fn a_solid_that_faces_inward_is_a_cavity_only_within_another() {
    let (tank, void) = (box_text("tank", [0.0; 3], [10.0; 3]), box_text("void", [9.0; 3], [1.0; 3]));
    let hollow = || testing::obj(&format!("{tank}{void}"));
    assert_near(hollow().facts.volume.unwrap(), 488.0);
    assert_near(cap_area(&arranged(hollow(), "section.planes=z=0.5")), 36.0);
    assert_near(report(&arranged(hollow(), "parts.only=void")).facts.volume.unwrap(), 512.0);
    // A ball in the cavity is solid again.
    assert_near(
        testing::obj(&format!("{tank}{void}{}", box_text("ball", [4.0; 3], [6.0; 3]))).facts.volume.unwrap(),
        496.0,
    );
    // A mirrored part in the corner of an L is within its bounds, and no more.
    let corner = box_text("a", [0.0; 3], [10.0, 2.0, 10.0])
        + &box_text("b", [0.0, 2.0, 0.0], [10.0, 2.0 + 8.0, 10.0]).replace("v 10", "v 2");
    assert_near(testing::obj(&(corner + &box_text("mirrored", [8.0; 3], [5.0; 3]))).facts.volume.unwrap(), 387.0);
}

#[test]
fn no_cap_lies_under_more_than_one_other_however_deep_the_nest() {
    let names: Vec<String> = (1..=40).map(|number| format!("shell{number}")).collect();
    let nest: Vec<_> =
        (1..).zip(&names).map(|(size, name)| (name.as_str(), [-size as f32; 3], [size as f32; 3])).collect();
    assert_near(cap_area(&arranged(boxes(&nest), "section.planes=z=0.5")), 80.0 * 80.0 + 78.0 * 78.0);
}

#[test]
fn an_open_surface_and_a_room_show_their_insides() {
    let pipe = || grid(64, 4, |u, v| [circle(u)[0], 6.0 * v, circle(u)[1]]);
    let open = arranged(pipe(), "section.planes=y=0.4");
    assert!(cap_area(&open) == 0.0 && open.arranged.as_ref().unwrap().rims[0].positions.len() > 64);
    assert_near(
        cap_area(&arranged(pipe(), "section.planes=y=0.4 section.fill_open=true")),
        32.0 * f64::from(circle(1.0 / 64.0)[1]),
    );
    let room = arranged(room().model(), "section.planes=y=0.95");
    assert_eq!(cap_area(&room), 0.0);
}

#[test]
fn a_solid_with_cracks_between_its_faces_is_capped() {
    let mut text = "o block\n".to_string();
    for (axis, side) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
        for [u, v] in [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]] {
            let place = [0, 1, 2].map(|k| [side, 0.9995 * u, 0.9995 * v][(k + 3 - axis) % 3]);
            text += &format!("v {} {} {}\n", place[0], place[1], place[2]);
        }
        text += "f -4 -3 -2 -1\n";
    }
    assert_near(cap_area(&arranged(testing::obj(&text), "section.planes=z=0.4")), 4.0);
}

#[test]
fn parts_that_share_a_wall_are_whole_when_apart() {
    let stack = || boxes(&[("low", [0.0; 3], [1.0; 3]), ("high", [0.0, 1.0, 0.0], [1.0, 3.0, 1.0])]);
    for (assignments, volume) in [("parts.only=low", 1.0), ("parts.hide=LOW", 2.0), ("parts.explode=1", 3.0)] {
        assert_near(report(&arranged(stack(), assignments)).facts.volume.expect(assignments), volume);
    }
    assert_near(cap_area(&arranged(stack(), "section.planes=z=0.5")), 3.0);
}

#[test]
fn a_part_that_shared_the_edges_of_its_bore_faces_outward_when_alone() {
    let gasket = arranged(bundled("pump"), "parts.only=gasket");
    assert_near(enclosed(&gasket), 2.0 * std::f64::consts::PI * (56.0 * 56.0 - 38.0 * 38.0 - 6.0 * 3.3 * 3.3));
}

#[test]
fn at_an_explosion_of_one_each_part_is_twice_as_far_from_the_centre() {
    let (whole, exploded) = (bundled("pump"), arranged(bundled("pump"), "parts.explode=1"));
    let centre = whole.facts.bounds.centre();
    for (before, after) in whole.parts.list.iter().zip(report(&exploded).parts) {
        assert!(
            (after.bounds.centre() - centre - 2.0 * (before.bounds.centre() - centre)).norm() < 1e-3,
            "{}",
            before.name
        );
        assert!((after.bounds.size() - before.bounds.size()).norm() < 1e-3);
    }
    assert_eq!(exploded.arranged.as_ref().unwrap().guides.len(), whole.parts.list.len() - 1);
}

#[test]
fn later_rules_win_and_materials_can_be_named() {
    let mut explanation = settings("parts.hide=nut* parts.ghost=painted?iron").explanation;
    let red = Colour::hex(0xff0000);
    explanation.markup_mut().parts = vec![
        PartRule { show: Some(false), ..PartRule::matching("bolt*") },
        PartRule { show: Some(true), colour: Some(red), hair: Some(true), ..PartRule::matching("bolt 2") },
    ];
    let model = Arc::new(bundled("pump")).arrange(&explanation).unwrap();
    let names = |model: &Model| {
        model.parts.list.iter().filter(|part| part.triangles > 0).map(|part| part.name.clone()).collect::<Vec<_>>()
    };
    assert_eq!(names(&model), ["gasket", "impeller", "shaft", "outer bearing", "inner bearing", "pulley", "bolt 2"]);
    assert_eq!(names(model.ghost().unwrap()), ["housing", "cover"]);
    for (triangle, is_the_bolt) in model.triangles_named("bolt 2").into_iter().enumerate() {
        let material = model.mesh.material_at(triangle);
        assert_eq!((material.colour == Some(red), !material.is_bald), (is_the_bolt, is_the_bolt));
    }
}

#[test]
fn nothing_left_is_an_error_but_all_ghosts_is_not() {
    for assignments in ["parts.hide=*", "section.planes=x=0"] {
        let fault = Arc::new(cube()).arrange(&settings(assignments).explanation).unwrap_err();
        assert!(fault.to_string().contains("nothing of model.obj is left"));
    }
    assert_eq!(arranged(cube(), "parts.ghost=*").ghost().unwrap().mesh.triangles.len(), 12);
}

#[test]
fn a_cut_model_takes_the_poses_of_the_whole() {
    let posing = settings("clip.name=nod time=0.6");
    let bounds = |model: &Model| model.report(&posing.mesh_of(model)).facts.bounds;
    let (whole, cut) = (puppet().model(), arranged(puppet().model(), "section.planes=x=0.6+z=0.6+y=0.3,flip"));
    assert!(bounds(&whole) != whole.facts.bounds);
    assert!((bounds(&cut).max[1] - bounds(&whole).max[1]).abs() < 1e-4);
}

proptest! {
    #![proptest_config(testing::seeded(200))]

    #[test]
    fn the_two_sides_of_a_cut_are_closed_and_make_up_the_solid(solid in any_faceted_solid(), axis in "[xyz]", share in 0.1..0.9f32) {
        let volume = |flip: &str| report(&arranged(solid.model(), &format!("section.planes={axis}={share}{flip}"))).facts.volume;
        let sum = volume("").zip(volume(",flip")).map(|(a, b)| a + b);
        prop_assert!(sum.is_some_and(|sum| (sum / solid.model().facts.volume.unwrap() - 1.0).abs() < 1e-3), "{sum:?}");
    }

    #[test]
    fn the_eight_corners_that_three_planes_remove_make_up_the_solid(solid in any_faceted_solid(), share in prop_oneof![Just(0.5), 0.2..0.8f32]) {
        let whole = solid.model().facts.volume.unwrap();
        let removed = |corner: usize| {
            let plane = |axis: usize| Plane { axis, share, is_flipped: corner >> axis & 1 == 1 }.to_string();
            whole - enclosed(&arranged(solid.model(), &format!("section.planes={}", [0, 1, 2].map(plane).join("+"))))
        };
        let sum: f64 = (0..8).map(removed).sum();
        prop_assert!((sum / whole - 1.0).abs() < 5e-3, "{sum} of {whole}");
    }
}
