use nalgebra::Vector3;

use crate::camera::PicturePoint;
use crate::markup::{Measure, Note, PartRule, Pin};
use crate::scene::*;
use crate::testing::{boxes, bundled, circle, cube, forked_tube, grid, lathe, scene};

fn prepared(mut scene: Scene) -> Scene {
    scene.prepare(&Default::default()).unwrap();
    scene
}

fn pin(at: [f64; 3]) -> Pin {
    Pin { at: at.into(), part: None }
}

/// Where a place of the file is drawn.
fn seen(scene: &Scene, pin: Pin) -> PicturePoint {
    let (view, locator) = (scene.view(1.0), scene.locator());
    let footing = scene.model.footing(pin).unwrap();
    view.project(view.place(locator.follow(footing.point, footing.part))).unwrap()
}

fn reading(scene: &Scene, places: &[[f64; 3]]) -> Option<String> {
    scene.locator().reading(&Measure::of(&places.iter().copied().map(pin).collect::<Vec<_>>()).unwrap())
}

#[test]
fn measures_have_their_known_values_in_the_unit_that_is_set() {
    let pump = scene(bundled("pump"), "labels.unit=mm");
    let cases: [(&[[f64; 3]], &str); 6] = [
        (&[[0.0, 0.0, 0.0], [3.0, 4.0, 12.0]], "13 mm"),
        (&[[34.0, 16.0, 0.0], [26.0, 24.0, 0.0], [26.0, 56.0, 0.0]], "135°"),
        // The cover's bore, the outside of that, and the shaft.
        (&[[42.0, 8.3, 8.6]], "Ø 24 mm"),
        (&[[41.0, -16.0, 1.0]], "Ø 32 mm"),
        (&[[-71.0, 1.0, 6.0]], "Ø 12 mm"),
        (&[[3.5, 53.0, 0.3]], "Ø 6 mm"),
    ];
    for (places, wanted) in cases {
        assert_eq!(reading(&pump, places).as_deref(), Some(wanted));
    }
    let vessel = scene(forked_tube(0.2, true), "");
    assert_eq!(reading(&vessel, &[[-6.0, -8.0, 1.2]]).as_deref(), Some("Ø 2.4"));
    assert_eq!(reading(&scene(cube(), ""), &[[0.2, 0.1, 1.0]]), None);
}

#[test]
fn a_diameter_is_taken_about_the_axis() {
    let arc = |centre: f32, radius: f32, turns: f32, count: u32| {
        let point = move |step: u32| circle(turns * step as f32 / count as f32 + 0.75).map(|part| radius * part);
        Vec::from_iter((0..count + u32::from(turns < 1.0)).map(point).map(|[out, up]| [(centre + out).max(0.0), up]))
    };
    let spacer = [[11., 0.], [19., 0.], [20., 1.], [20., 7.], [19., 8.], [11., 8.], [10., 7.], [10., 1.]];
    let countersink = [[20., 0.], [20., 10.], [15., 10.], [10., 5.], [10., 0.]];
    let cone = [[0., 0.], [20., 0.], [10., 20.], [0., 20.]];
    let rod = [[0., 0.], [50.8, 0.], [50.8, 30.], [0., 30.]];
    let stub = [[0., 0.], [9., 0.], [10., 1.], [10., 7.], [9., 8.], [0., 8.]];
    type Case<'a> = (&'a [[f32; 2]], [f64; 2], Option<&'a str>);
    let cases: [Case; 11] = [
        (&spacer, [10.0, 4.0], Some("Ø 20")),
        (&spacer, [20.0, 4.0], Some("Ø 40")),
        (&spacer, [19.5, 7.5], Some("Ø 39")),
        (&spacer, [15.0, 8.0], None),
        (&countersink, [12.5, 7.5], Some("Ø 25")),
        (&cone, [15.0, 10.0], Some("Ø 30")),
        (&rod, [50.8, 3.0], Some("Ø 101.6")),
        (&stub, [10.0, 4.0], Some("Ø 20")),
        (&stub, [3.0, 8.0], None),
        (&arc(0.0, 10.0, 0.5, 16), [6.0, 8.0], Some("Ø 20")),
        (&arc(30.0, 4.0, 1.0, 24), [32.4, 3.2], Some("Ø 8")),
    ];
    for (profile, [x, z], wanted) in cases {
        for (sides, subdivided) in [(32, ""), (180, ""), (64, "subdivide.levels=1")] {
            let found = reading(&prepared(scene(lathe(profile, sides), subdivided)), &[[x, 0.001, z]]);
            let number = |text: &str| text[3..].parse::<f64>().unwrap();
            let miss = found.as_deref().zip(wanted).map(|(found, wanted)| (number(found) / number(wanted) - 1.0).abs());
            // A ring of 32 facets itself strays from its circle by half a per cent.
            assert!(
                miss.map_or(found.as_deref() == wanted, |miss| miss < 6e-3),
                "{found:?} for {wanted:?}, {sides} sides"
            );
        }
    }
}

#[test]
fn what_is_only_nearly_round_has_no_diameter() {
    let prism = |sides: u32, outline: &dyn Fn([f32; 2]) -> [f32; 2]| {
        scene(grid(sides, 1, |u, v| [outline(circle(u))[0], outline(circle(u))[1], 20.0 * v]), "")
    };
    let flatted = prism(64, &|[x, y]| [(10.0 * x).min(8.315), 10.0 * y]);
    assert_eq!(reading(&flatted, &[[-10.0, 0.1, 9.0]]).as_deref(), Some("Ø 20"));
    assert_eq!(reading(&flatted, &[[8.3, 0.1, 9.0]]), None);
    let oval = prism(64, &|[x, y]| [10.0 * x, 13.0 * y]);
    let rounded_square =
        prism(64, &|[x, y]| [3.0 * x + 7.0 * (x - 0.01).signum(), 3.0 * y + 7.0 * (y - 0.01).signum()]);
    for shape in [oval, rounded_square, prism(6, &|spoke| spoke.map(|part| 10.0 * part))] {
        assert_eq!(reading(&shape, &[[10.0, 0.5, 9.0]]), None);
        assert_eq!(reading(&shape, &[[9.0, 9.0, 9.0]]), None);
    }
}

#[test]
fn a_click_near_a_corner_snaps_to_it_even_from_outside() {
    let scene = prepared(scene(cube(), ""));
    for (corner, miss) in [([1.0, 1.0, 1.0], [0.01, -0.012]), ([-1.0, -1.0, 1.0], [-0.008, -0.005])] {
        let aim = seen(&scene, pin(corner)) + nalgebra::Vector2::from(miss);
        assert_eq!(scene.pick(aim, 1.0, true).unwrap().at, Vector3::from(corner));
    }
    let on_a_face = scene.pick(seen(&scene, pin([0.3, 0.2, 1.0])), 1.0, true).unwrap();
    assert!((on_a_face.at - Vector3::new(0.3, 0.2, 1.0)).norm() < 1e-3);
    assert!(scene.pick(PicturePoint::new(0.99, 0.99), 1.0, true).is_none());
}

#[test]
fn a_pin_stays_on_its_part_and_in_the_file_s_place_when_parts_move_apart() {
    let stack = boxes(&[("low", [0.0; 3], [1.0; 3]), ("high", [0.0, 1.0, 0.0], [1.0, 2.0, 1.0])]);
    let scene = prepared(scene(stack, "parts.explode=2"));
    let on_top_of_the_low_one = Pin { at: Vector3::new(0.5, 1.0, 0.6), part: Some(1) };
    let aim = seen(&scene, on_top_of_the_low_one);
    let picked = scene.pick(aim, 1.0, false).unwrap();
    assert!(picked.part == Some(1) && (picked.at - on_top_of_the_low_one.at).norm() < 1e-3, "{picked:?}");
    assert!(seen(&scene, Pin { part: Some(2), ..picked }).y > aim.y + 0.3);
}

#[test]
fn a_pin_follows_the_pose() {
    let at_rest = prepared(scene(bundled("rabbit-hop"), ""));
    let posed = prepared(scene(bundled("rabbit-hop"), "clip.name=Hop time=0.4"));
    let aim = PicturePoint::new(0.0, -0.1);
    let pin = posed.pick(aim, 1.0, false).unwrap();
    assert!((seen(&posed, pin) - aim).norm() < 2e-3);
    let footing = at_rest.model.footing(pin).unwrap();
    assert!((footing.point - footing.on_the_surface).norm() < 1e-3);
}

#[test]
fn the_model_holds_still_as_parts_are_hidden_and_notes_are_added() {
    for camera in ["", "camera.ortho=true"] {
        let mut scene = prepared(scene(bundled("pump"), camera));
        let places = [[50.0, 19.0, 0.0], [26.0, -56.0, 0.0]].map(pin);
        let before = places.map(|place| seen(&scene, place));
        for edit in [
            Edit::Part(PartRule { show: Some(false), ..PartRule::matching("pulley,shaft") }),
            Edit::AddNote(Note::new(places[0], "The inlet".into())),
        ] {
            scene.apply(&Action::Edit(edit), 1.0).unwrap();
            scene = prepared(scene);
            assert!(
                places.iter().zip(before).all(|(&place, before)| (seen(&scene, place) - before).norm() < 2e-3),
                "{camera}"
            );
        }
        assert_eq!(scene.model.parts.list.iter().filter(|part| part.triangles == 0).count(), 2);
    }
}

#[test]
fn a_part_that_an_option_hid_can_be_shown_isolated_and_framed() {
    let mut scene = prepared(scene(bundled("pump"), "parts.hide=bolt*"));
    let bolt = scene.model.choice_of(8);
    let mut shown_after = |edit: Edit| {
        scene.apply(&Action::Edit(edit), 1.0).unwrap();
        scene.prepare(&Default::default()).unwrap();
        scene.model.parts.list.iter().filter(|part| part.triangles > 0).count()
    };
    assert_eq!(shown_after(Edit::Part(PartRule { show: Some(true), ..PartRule::of(&bolt) })), 15);
    assert_eq!(shown_after(Edit::Isolate(bolt.clone())), 1);
    assert_eq!(shown_after(Edit::ShowAll), 20);
    shown_after(Edit::Frame(bolt.clone()));
    let view = scene.view(1.0);
    let widest = scene
        .points_of(&bolt)
        .into_iter()
        .map(|point| view.project(view.place(point)).unwrap().coords.amax())
        .fold(0.0, f32::max);
    assert!((0.6..0.8).contains(&widest), "{widest}");
}

#[test]
fn a_flight_stays_inside_and_ends_in_its_branch() {
    let mut scene = prepared(scene(forked_tube(0.3, true), "vessels.fly=3"));
    let (tree, model) = (scene.model.vessels().unwrap(), scene.model.clone());
    for step in 0..=20 {
        scene.settings.explanation.vessels.along = step as f32 / 20.0;
        let eye = scene.view(1.0).view_to_model.column(3).xyz().into();
        let wall = model.mesh.bvh().nearest(&model.mesh, eye, 1.0, |_| true).unwrap();
        assert!(
            (eye - wall.point).dot(&model.mesh.face_normal(wall.triangle).unwrap()) * (model.normalising.radius as f32)
                < -0.4,
            "{step}"
        );
        assert!(step < 20 || tree.nearest(wall.triangle, wall.point).unwrap().0 == 2);
    }
}
