use crate::params::Table;
use crate::passes::settings::fur::Roots;
use crate::scene::*;
use crate::testing::{cube, scene, settings};

#[test]
fn every_setting_is_described_and_reads_its_own_text_back() {
    for (index, spec) in SPECS.iter().enumerate() {
        assert!(SPECS[..index].iter().all(|other| other.key != spec.key), "{} is declared twice", spec.key);
        assert!(spec.help.ends_with('.'), "{}", spec.key);
        assert_eq!(Settings::default().get(spec.key).as_ref(), Some(&spec.default));
        for value in [Some(&spec.default), spec.classic.as_ref()].into_iter().flatten() {
            assert_eq!(&spec.parse(&spec.show(value)).unwrap(), value);
        }
    }
}

#[test]
fn classic_overrides_without_forgetting() {
    let settings = settings("classic=true hair.length=0.3");
    assert_eq!((settings.common.hair.roots, settings.in_effect().common.hair.roots), (Roots::Area, Roots::Triangle));
    assert_eq!(settings.in_effect().common.hair.length, 0.3);
}

#[test]
fn hair_comes_first_and_the_switch_is_remembered_while_hidden() {
    let mut scene = scene(cube(), "");
    let mut shown_after = |action| {
        scene.apply(&action, 1.0).unwrap();
        [scene.settings.common.hair.show, scene.settings.common.spikes.show]
    };
    assert_eq!(shown_after(Action::ToggleGrowth), [true, false]);
    assert_eq!(shown_after(Action::SwitchGrowth), [false, true]);
    assert_eq!(shown_after(Action::ToggleGrowth), [false, false]);
    assert_eq!(shown_after(Action::SwitchGrowth), [false, false]);
    assert_eq!(shown_after(Action::ToggleGrowth), [true, false]);
}

#[test]
fn the_model_stays_put_when_hair_grows() {
    for assignments in ["", "camera.ortho=true"] {
        let mut scene = scene(cube(), assignments);
        let corner = |scene: &Scene| {
            scene.view(1.5).project(scene.view(1.5).model_to_view * scene.model.mesh.positions[0]).unwrap()
        };
        let before = corner(&scene);
        scene.apply(&Action::ToggleGrowth, 1.5).unwrap();
        scene.apply(&Action::Lengthen(1.0), 1.5).unwrap();
        assert!((corner(&scene) - before).norm() < 1e-3);
    }
}

#[test]
fn actions_cannot_leave_a_setting_s_range() {
    let mut scene = scene(cube(), "");
    scene.apply(&Action::Lengthen(-50.0), 1.0).unwrap();
    scene.apply(&Navigation::Zoom { factor: 1e9, anchor: Default::default() }.into(), 1.0).unwrap();
    assert_eq!((scene.settings.common.hair.length, scene.settings.camera.zoom), (0.002, 500.0));
}

#[test]
fn levels_go_up_and_down_without_loss_and_stop_at_the_limit() {
    let mut scene = scene(cube(), "");
    let source = scene.model.clone();
    let mut step = |steps| {
        let outcome = scene.apply(&Action::Subdivide(steps), 1.0).map_err(|refusal| refusal.to_string());
        scene.prepare(&Default::default()).unwrap();
        outcome.map(|_| scene.model.clone())
    };
    assert_eq!(step(2).unwrap().mesh.triangles.len(), 12 * 36);
    assert!(step(7).unwrap_err().contains("the limit is 50000000"));
    assert!(Arc::ptr_eq(&step(-2).unwrap(), &source));
}

#[test]
fn a_clip_plays_by_the_clock_at_its_speed_and_holds_its_drawings() {
    let mut scene =
        crate::testing::scene(crate::testing::gltf::puppet().model(), "clip.speed=2 hair.show=true hair.wind=1");
    scene.apply(&Action::TogglePlaying, 1.0).unwrap();
    scene.advance(1.0);
    assert_eq!((scene.clip().unwrap().name.as_str(), scene.clip_time()), ("nod", 0.5));
    scene.settings.common.film.hold = 3;
    let times = [0.1, 0.1].map(|seconds| {
        scene.advance(seconds);
        (scene.clip_time() * 100.0).round()
    });
    assert_eq!(times, [50.0, 74.0]);
    scene.apply(&Action::Scrub(1.25), 1.0).unwrap();
    scene.advance(1.0);
    assert!(!scene.is_moving() && scene.clip_time() == 1.25);
    scene.apply(&Action::StepClip(1), 1.0).unwrap();
    assert!(scene.clip().is_none() && scene.mesh().posing.is_none());
}
