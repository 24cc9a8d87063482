//! Turning, combing and cropping by hand, and what the scene says of its view.

use nalgebra::Vector3;

use crate::camera::{Eye, PicturePoint};
use crate::lines::Vec2;
use crate::params::{self, Table, Value, ValueKind};
use crate::scene::relevance::LACKS;
use crate::scene::{Action, Navigation, SPECS, Scene};
use crate::testing::{Studio, bundled, cube, scene, share_differing};

fn drag(scene: &mut Scene, path: &[[f32; 2]]) {
    for pair in path.windows(2) {
        scene.apply(&Navigation::Drag { from: pair[0].into(), to: pair[1].into() }.into(), 1.0).unwrap();
    }
}

#[test]
fn a_drag_keeps_the_model_upright_unless_it_is_classic() {
    let square = [[0.0, 0.0], [0.4, 0.0], [0.4, 0.4], [0.0, 0.4], [0.0, 0.0]];
    let up_after = |assignments, path: &[[f32; 2]]| {
        let mut scene = scene(cube(), assignments);
        drag(&mut scene, path);
        scene.settings.camera.orientation() * Vector3::y()
    };
    assert!(up_after("", &square).x.abs() < 1e-4);
    assert!(
        up_after("classic=true", &square).x.abs() > 0.05 && up_after("camera.drag=trackball", &square).x.abs() > 0.05
    );
    assert!(up_after("", &[[0.0, 1.0], [0.0, 0.0], [0.0, -1.0]]).z > 0.9999);
}

#[test]
fn a_model_is_lost_when_it_is_aside_behind_a_speck_or_round_an_empty_view() {
    let lost = ["camera.pan=9,0,0", "camera.pan=0,0,20", "camera.pan=0,0,-100 camera.zoom=0.1"];
    for assignments in lost {
        assert!(scene(cube(), assignments).has_lost_the_model(1.0), "{assignments}");
    }
    for assignments in ["", "camera.zoom=400", "camera.pan=1.2,0,0", "camera.fly=true camera.pan=0,0,4"] {
        assert!(!scene(cube(), assignments).has_lost_the_model(1.0), "{assignments}");
    }
    let pair =
        crate::testing::boxes(&[("a", [-4.0, 0.0, 0.0], [-3.0, 1.0, 1.0]), ("b", [3.0, 0.0, 0.0], [4.0, 1.0, 1.0])]);
    assert!(scene(pair, "camera.zoom=8 camera.azimuth=0").has_lost_the_model(1.0));
}

#[test]
fn two_eyes_see_the_same_thing_however_close_they_are() {
    for close in ["camera.zoom=30", "camera.zoom=30 camera.ortho=true", "camera.fly=true camera.pan=0,0,2.9"] {
        let scene = scene(bundled("sphere.obj"), close);
        let mesh = scene.mesh();
        let rays = scene.settings.common.surface.ray_caster(&mesh, scene.view(1.0));
        let point = rays.hit(Vec2::zeros()).unwrap().point.vertex(&mesh).position;
        let [left, right] = [Eye::Left, Eye::Right]
            .map(|eye| scene.eye_view(eye, 1.0))
            .map(|view| view.project(view.place(point)).unwrap());
        assert!((0.01..0.15).contains(&(left.x - right.x)), "{close}: {left} {right}");
    }
}

#[test]
fn the_comb_goes_along_the_skin_under_it_and_needs_hair() {
    let stroke = Action::Comb { from: PicturePoint::new(-0.2, 0.0), to: PicturePoint::new(0.2, 0.0) };
    let mut bald = scene(cube(), "");
    assert!(bald.apply(&stroke, 1.0).unwrap().is_some() && bald.settings.explanation.markup.is_empty());
    let mut furry = scene(cube(), "hair.show=true camera.azimuth=90 camera.elevation=0");
    furry.apply(&stroke, 1.0).unwrap();
    let dabs = furry.dabs();
    assert!(dabs.len() > 2 && dabs.iter().all(|dab| dab.along == -Vector3::z() && dab.centre.x > 0.57));
}

#[test]
fn a_setting_that_is_dimmed_changes_nothing() {
    let looks = [
        "style=comic",
        "style=pencil labels.scale_bar=true",
        "style=watercolor spikes.show=true",
        "hair.show=true hair.count=300 camera.ortho=true",
    ];
    let mut tried = Vec::new();
    for model in [bundled("bracket.obj"), cube(), bundled("lantern.obj")] {
        let mut studio = Studio::new(model, 40);
        for look in looks {
            let plain = studio.draw(look);
            for key in LACKS.iter().flat_map(|lack| lack.keys) {
                studio.scene.settings = crate::testing::settings(look);
                if studio.scene.why_idle(key).is_none() {
                    continue;
                }
                let spec = params::find(&SPECS, key).unwrap();
                let other = match (&spec.default, &spec.kind) {
                    (Value::Switch(is_on), _) => Value::Switch(!is_on),
                    (Value::Number(number), ValueKind::Number(range)) => Value::Number((number + range.end()) / 2.0),
                    (Value::Choice(_), _) => Value::Choice(1),
                    _ => spec.parse("#00ff00").unwrap(),
                };
                studio.scene.settings.put(key, &other);
                // Without perspective the field of view only moves the eye, which rounds depths another way.
                assert!(share_differing(&plain, &studio.image(), 24) < 0.005, "{key} in {look}");
                tried.push(key);
            }
        }
    }
    for key in LACKS.iter().flat_map(|lack| lack.keys) {
        assert!(tried.contains(&key), "{key}");
    }
}

#[test]
fn choosing_a_style_takes_a_look_off_and_leaves_what_the_user_set() {
    for look in crate::scene::built_in_looks::MEDIA {
        let mut scene = scene(cube(), "");
        scene.use_look(&look.read());
        scene.settings.set("hair.length", "0.2").unwrap();
        assert_eq!(scene.settings.look_in_use(), Some(look));
        scene.apply(&Action::Style(crate::styles::Style::Toon), 1.0).unwrap();
        assert_eq!(scene.settings, crate::testing::settings("style=toon hair.length=0.2"), "{}", look.name);
    }
}
