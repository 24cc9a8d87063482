//! The guesses at a model's top, its front and its subject.

use serde_json::json;

use super::views::settled;
use crate::camera::Up;
use crate::geometry::{Point, Side};
use crate::markup::BackdropChoice;
use crate::mesh::Model;
use crate::scene::look::{Look, parse_toml};
use crate::scene::{Action, Navigation, Scene, Settings};
use crate::testing::gltf::{Facing, Gltf, paint};
use crate::testing::{self, Studio, bundled, circle};

/// As an OBJ, which names no axes.
fn moved(model: &Model, more: &str, place: impl Fn(Point) -> Point) -> Model {
    let mesh = &model.mesh;
    let positions =
        mesh.positions.iter().map(|&point| place(point)).map(|it| format!("v {} {} {}\n", it.x, it.y, it.z));
    let faces = mesh.triangles.iter().map(|[a, b, c]| format!("f {} {} {}\n", a + 1, b + 1, c + 1));
    testing::obj(&positions.chain(faces).chain([more.into()]).collect::<String>())
}

/// With its feet at y = 0.
fn standing(name: &str, more: &str, place: impl Fn(Point) -> Point) -> Model {
    let model = bundled(name);
    let lowest = model.corners()[0].y;
    moved(&model, more, |point| place(Point::new(point.x, point.y - lowest, point.z)))
}

fn floor(half_side: f32) -> String {
    let corner = |[x, z]: [f32; 2]| format!("v {} 0 {}\n", x * half_side, z * half_side);
    [[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]].map(corner).concat() + "f -4 -3 -2 -1\n"
}

fn act(scene: &mut Scene, navigation: Navigation) {
    scene.apply(&Action::from(navigation), 1.0).unwrap();
    scene.prepare(&Default::default()).unwrap();
}

#[test]
fn a_model_stands_up_again_from_each_of_its_sides() {
    for name in ["rabbit", "teapot", "bracket"] {
        for top in Side::ALL {
            let turn = Up::of(top).to_upright().inverse();
            assert_eq!(standing(name, "", |point| turn * point).likely_top(), top, "{name}");
        }
    }
}

#[test]
fn our_own_models_stay_as_they_are() {
    for name in crate::formats::bundled::MODELS {
        let Settings { camera, explanation, .. } =
            settled(crate::formats::load_bundled(name, &Default::default()).unwrap(), "camera.view=front").settings;
        assert_eq!(
            (camera.up, camera.azimuth, explanation.parts.backdrop),
            (Up::Auto, 0.0, BackdropChoice::Auto),
            "{name}"
        );
    }
}

#[test]
fn a_given_axis_a_format_s_own_and_the_free_view_are_never_overruled() {
    let cone = || {
        let ring = (0..16).map(|step| circle(step as f32 / 16.0)).map(|[x, y]| format!("v {x} {y} 0\n"));
        let sides = (1..=16).map(|corner| format!("f {corner} {0} 17\nf {0} {corner} 18\n", corner % 16 + 1));
        testing::obj(&ring.chain(["v 0 0 4\nv 0 0 0\n".into()]).chain(sides).collect::<String>())
    };
    let up = |assignments: &str| settled(cone(), assignments).settings.camera.up;
    assert_eq!([up("camera.view=auto"), up("camera.view=sheet")], [Up::PlusZ; 2]);
    assert_eq!([up("camera.view=free"), up("camera.view=auto camera.guess=false")], [Up::Auto; 2]);
    assert_eq!(up("camera.view=auto camera.up=-x"), Up::MinusX);
    let card = Gltf::new().with_card(0.0, paint([1.0; 4])).model();
    assert_eq!(settled(card, "camera.view=auto").settings.camera.up, Up::Auto);
}

#[test]
fn a_bare_plate_lies_flat_but_keeps_its_axes_in_a_named_view() {
    let plate = testing::boxes(&[("plate", [1.0, 3.0, 3.0], [1.02, 4.0, 4.0])]);
    assert_eq!(plate.likely_top().axis, 0);
    assert_eq!(settled(plate, "camera.view=front").settings.camera.up, Up::Auto);
}

#[test]
fn the_named_views_and_auto_find_an_animal_s_face() {
    for (degrees, front) in [(180.0f32, Up::MinusZ), (90.0, Up::PlusX), (-90.0, Up::MinusX)] {
        let turn = nalgebra::Rotation3::from_axis_angle(&nalgebra::Vector3::y_axis(), degrees.to_radians());
        let camera = |view: &str| {
            settled(standing("rabbit", "", |it| turn * it), &format!("camera.view={view}")).settings.camera
        };
        let facing = |azimuth: f32| (azimuth - degrees).to_radians().cos();
        assert_eq!(camera("sheet").front, front);
        assert!(facing(camera("front").azimuth) > 0.999 && facing(camera("auto").azimuth) > 0.4, "{degrees}");
    }
}

#[test]
fn joints_that_are_named_left_and_right_tell_the_front() {
    use crate::asset::{Node, Rig, Skin, Transform};
    for (names, front) in [(["LeftHand", "RightHand"], Side::PLUS_Z), (["hand.R", "hand.L"], Side::PLUS_Z.opposite())] {
        let joint = |name: &str, x: f64| {
            let transform = Transform::Matrix(nalgebra::Matrix4::new_translation(&[x, 0.0, 0.0].into()));
            Node { name: name.into(), transform, ..Node::default() }
        };
        let (nodes, skin) =
            (vec![joint(names[0], 1.0), joint(names[1], -1.0)], Skin { joints: vec![0, 1], ..Skin::default() });
        let rig = Rig { nodes, roots: vec![0, 1], skins: vec![skin], ..Rig::default() }.into();
        assert_eq!(Model { rig, ..testing::cube() }.likely_front(Side::PLUS_Y), Some(front));
    }
}

#[test]
fn a_stored_sheet_keeps_the_axes_that_it_had() {
    let lying = || standing("rabbit", "", |point| Up::PlusZ.to_upright().inverse() * point);
    let up_with = |toml: toml::Table| {
        let mut scene = testing::scene(lying(), "");
        scene.use_look(&Look::from_toml(toml).unwrap());
        scene.settings.camera.up
    };
    let stored = parse_toml("version = 2\nfrom_defaults = true\n[camera]\nview = 'sheet'").unwrap();
    assert_eq!(up_with(stored), Up::Auto);
    assert_eq!(up_with(Look::of(&testing::settings("camera.view=sheet"), Default::default()).to_toml()), Up::PlusZ);
}

#[test]
fn the_keys_go_through_every_top_and_every_front() {
    let mut scene = settled(bundled("bracket"), "camera.view=auto");
    let tops = [(); 6].map(|()| {
        act(&mut scene, Navigation::NextTop);
        scene.settings.top_of(&scene.model)
    });
    assert!(Side::ALL.iter().all(|side| tops.contains(side)) && tops[5] == Side::PLUS_Y);
    let aside =
        |scene: &Scene| (scene.settings.camera.azimuth - scene.settings.front_azimuth(&scene.model)).rem_euclid(360.0);
    let before = aside(&scene);
    for front in [Up::PlusX, Up::MinusZ, Up::MinusX, Up::PlusZ] {
        act(&mut scene, Navigation::NextFront);
        assert!(scene.settings.camera.front == front && (aside(&scene) - before).abs() < 0.01);
    }
}

#[test]
fn only_a_wide_plain_floor_or_sky_is_a_backdrop() {
    let has_one = |model: Model| model.backdrop().is_some();
    assert!(has_one(standing("teapot", &floor(8.0), |it| it)) && has_one(standing("teapot", &floor(2000.0), |it| it)));
    assert!(!has_one(standing("teapot", &floor(1.5), |it| it)));
    let knob = ("knob", [0.0, 0.5, 0.0], [0.5, 1.0, 0.5]);
    assert!(!has_one(testing::boxes(&[("plate", [-3.0, 0.0, -3.0], [3.0, 0.5, 3.0]), knob])));
    let boxed = |facing: Facing, half_side: f32| {
        let mut gltf = Gltf::new().with_cube(half_side, facing, paint([0.3, 0.5, 1.0, 1.0]));
        let within = gltf.cube(1.0, Facing::Out, paint([1.0; 4]));
        gltf.show(within, json!({}));
        gltf.model()
    };
    assert!(has_one(boxed(Facing::In, 20.0)) && !has_one(boxed(Facing::In, 2.0)) && !has_one(boxed(Facing::Out, 6.0)));
}

#[test]
fn a_subject_fills_the_page_with_no_line_on_its_floor_and_home_shows_the_whole() {
    let ink = |more: &str| {
        let mut studio = Studio::new(standing("bracket", more, |it| it), 200);
        let image = studio.draw("style=lines camera.view=iso");
        (image.pixels().map(|pixel| 243 - i32::from(pixel[1].min(243))).sum::<i32>() as f32, studio.scene)
    };
    let ((alone, _), (on_a_floor, mut scene)) = (ink(""), ink(&floor(30.0)));
    assert!((0.9..1.1).contains(&(on_a_floor / alone)), "{on_a_floor} {alone}");
    assert!(!scene.mesh().ground(nalgebra::Matrix3::identity()).is_stood_on);
    let mut radius_after_home = || {
        act(&mut scene, Navigation::Reframe);
        scene.model.normalising.radius
    };
    assert!(radius_after_home() > 40.0 && radius_after_home() < 3.0);
}
