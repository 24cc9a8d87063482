use nalgebra::Vector2;
use winit::keyboard::KeyCode::{self, *};

use crate::scene::{Action, Axis, Navigation, Scene};
use crate::styles::Style;
use crate::testing::{cube, scene};
use crate::viewer::command::Command;
use crate::viewer::input::bindings::{self, When};
use crate::viewer::input::keys::{Chord, Modifier};
use crate::viewer::input::state::{Button, Event, Input};
use crate::viewer::overlay::over::hud::Pad;

struct Hands {
    input: Input,
    scene: Scene,
}

impl Hands {
    fn new(assignments: &str) -> Self {
        Self { input: Input::default(), scene: scene(cube(), assignments) }
    }

    fn send(&mut self, event: Event) -> Option<Command> {
        let command = self.input.handle(event, &self.scene);
        if let Some(Command::Act(action)) = &command {
            self.scene.apply(action, 1.0).unwrap();
        }
        command
    }

    fn tap(&mut self, position: KeyCode) -> Option<Command> {
        let command = self.send(Event::KeyDown { position, label: None });
        self.send(Event::KeyUp { position });
        command
    }
}

#[test]
fn digits_steer_the_hair_only_while_it_shows() {
    let mut hands = Hands::new("");
    hands.tap(Digit1);
    assert_eq!(hands.scene.settings.picture.style, Style::Gouraud);
    [KeyP, Digit7, Digit2, Digit5].into_iter().for_each(|key| drop(hands.tap(key)));
    assert_eq!(hands.scene.settings.common.hair.direction, nalgebra::Vector3::new(1.0, 0.0, -1.0));
    assert_eq!(hands.scene.settings.picture.style, Style::Gouraud);
    hands.send(Event::Modifier(Modifier::Shift));
    hands.tap(Digit4);
    assert_eq!(hands.scene.settings.picture.style, Style::Blinn);
}

#[test]
fn keys_are_found_on_other_layouts() {
    for (position, label, wanted) in [
        (Digit2, 'ě', Digit2), // Czech
        (KeyY, 'z', KeyZ),     // QWERTZ
        (KeyZ, 'y', KeyY),
        (KeyW, 'z', KeyW), // AZERTY
        (KeyA, 'q', KeyA),
        (KeyQ, 'a', KeyQ),
        (KeyZ, 'w', KeyZ),
        (KeyP, 'з', KeyP), // Russian
        (KeyR, 'P', KeyP), // Dvorak
    ] {
        assert_eq!(Chord::of_press(position, Some(label), Modifier::None).key, wanted, "{label}");
    }
}

#[test]
fn digits_lean_the_spikes_and_leave_the_style() {
    let mut hands = Hands::new("spikes.show=true");
    hands.tap(Digit2);
    let settings = &hands.scene.settings;
    assert_eq!((settings.picture.style, settings.common.spikes.direction.x), (Style::Comic, 1.0));
}

#[test]
fn every_action_has_a_key_on_every_layout() {
    #[rustfmt::skip]
    let places = [
        KeyQ, KeyW, KeyE, KeyR, KeyT, KeyY, KeyU, KeyI, KeyO, KeyP, KeyA, KeyS, KeyD, KeyF, KeyG,
        KeyH, KeyJ, KeyK, KeyL, Semicolon, KeyZ, KeyX, KeyC, KeyV, KeyB, KeyN, KeyM, Comma, Period, Slash,
    ];
    let layouts = [
        ("Dvorak", "',.pyfgcrlaoeuidhtns;qjkxbmwvz"),
        ("Colemak", "qwfpgjluy;arstdhneiozxcvbkm,./"),
        ("AZERTY", "azertyuiopqsdfghjklmwxcvbn,;:!"),
        ("Workman", "qdrwbjfup;ashtgyneoizxmcvkl,./"),
    ];
    for (name, labels) in layouts {
        let modifiers = [Modifier::None, Modifier::Shift, Modifier::Ctrl, Modifier::CtrlShift];
        let keys = places.into_iter().zip(labels.chars());
        let chords: Vec<Chord> =
            keys.flat_map(|(place, label)| modifiers.map(|held| Chord::of_press(place, Some(label), held))).collect();
        for binding in bindings::all().filter(|binding| places.contains(&binding.chord.key)) {
            assert!(chords.contains(&binding.chord), "{} on {name}", binding.chord);
        }
    }
}

#[test]
fn no_two_bindings_clash() {
    let all: Vec<_> = bindings::all().collect();
    for (index, binding) in all.iter().enumerate() {
        assert!(
            all[..index].iter().all(|other| (other.chord, other.when) != (binding.chord, binding.when)),
            "{}",
            binding.chord
        );
    }
}

#[test]
fn a_held_key_moves_at_its_rate_however_the_frames_fall() {
    for frames in [3, 200] {
        let mut hands = Hands::new("");
        hands.send(Event::KeyDown { position: ArrowRight, label: None });
        for action in (0..frames).flat_map(|_| hands.input.advance(1.0 / frames as f32)).collect::<Vec<_>>() {
            hands.scene.apply(&action, 1.0).unwrap();
        }
        assert!((hands.scene.settings.camera.turn.y - 90.0).abs() < 0.1);
        hands.send(Event::FocusLost);
        assert!(hands.input.advance(1.0).is_empty());
    }
}

#[test]
fn the_button_and_modifier_choose_what_a_drag_does() {
    let drag = |modifier, button| {
        let mut hands = Hands::new("");
        hands.send(Event::Modifier(modifier));
        hands.send(Event::ButtonDown(button, std::time::Instant::now()));
        let command = hands.send(Event::PointerAt([0.2, 0.0].into()));
        hands.send(Event::ButtonUp);
        assert_eq!(hands.send(Event::PointerAt([0.4, 0.0].into())), None);
        command
    };
    assert!(matches!(
        drag(Modifier::None, Button::Left),
        Some(Command::Act(Action::Navigate(Navigation::Drag { .. })))
    ));
    assert!(matches!(drag(Modifier::None, Button::Right), Some(Command::Act(Action::Navigate(Navigation::Pan(_))))));
    assert!(matches!(drag(Modifier::Ctrl, Button::Left), Some(Command::Act(Action::MoveLight(_)))));
}

#[test]
fn every_key_gives_its_command_and_each_action_changes_the_scene_and_says_so() {
    for binding in bindings::all() {
        let condition = match binding.when {
            When::FurShows => "hair.show=true",
            When::Flying => "camera.fly=true",
            When::Always | When::Orbiting => "",
        };
        let mut hands = Hands::new(&format!("style=flat camera.turn=10,20,0 subdivide.levels=1 {condition}"));
        hands.scene.replace_model(crate::testing::gltf::puppet().model());
        hands.send(Event::Modifier(binding.chord.modifier));
        let before = hands.scene.clone();
        let command =
            hands.input.handle(Event::KeyDown { position: binding.chord.key, label: None }, &hands.scene).unwrap();
        assert!(command == binding.command || (binding.held && hands.input.is_holding_keys()), "{}", binding.chord);
        if let Command::Act(action) = command {
            assert!(hands.scene.apply(&action, 1.0).unwrap().is_some(), "{} leaves no note", binding.chord);
            // O has nothing to show yet, so P must tell.
            let [before, after] = [before, hands.scene].map(|mut scene| {
                scene.apply(&Action::ToggleGrowth, 1.0).unwrap();
                (scene.settings, scene.spinning)
            });
            assert!(before != after, "{} does nothing", binding.chord);
        }
    }
}

#[test]
fn the_fly_camera_starts_where_the_orbit_was_and_moves_in_its_own_frame() {
    let mut hands = Hands::new("camera.zoom=1.5 camera.turn=0,30,0");
    let eye = |hands: &Hands| hands.scene.view(1.0).view_to_model.column(3).xyz();
    let orbit = hands.scene.view(1.0);
    hands.tap(KeyF);
    assert!(
        (hands.scene.view(1.0).projection() * hands.scene.view(1.0).model_to_view.to_homogeneous()
            - orbit.projection() * orbit.model_to_view.to_homogeneous())
        .amax()
            < 1e-3
    );

    let start = eye(&hands);
    [ArrowLeft, ArrowUp, PageUp].into_iter().for_each(|key| drop(hands.tap(key)));
    hands.send(Event::Wheel { notches: -3.0 });
    let view = hands.scene.view(2.0);
    assert!((eye(&hands) - start).norm() < 1e-4 && view.half_size.y > 1.3 * orbit.half_size.y);
    assert!(view.centre().x > orbit.centre().x + 0.1 && view.centre().y < orbit.centre().y - 0.1);
    hands.tap(KeyW);
    assert!((eye(&hands) - start).normalize().dot(&-view.view_to_model.column(2).xyz()) > 0.9999);
}

#[test]
fn the_hud_s_disc_drives_two_axes_and_its_ends_the_third() {
    let (disc, end) = (Vector2::new(0.1, 0.0), Vector2::new(1.5, 0.0));
    assert_eq!(
        Pad::Move.drive(disc, Vector2::new(0.5, 0.25), 2.0),
        [Navigation::Fly(Axis::X, 1.0), Navigation::Fly(Axis::Z, -0.5)]
    );
    assert_eq!(Pad::Move.drive(-end, disc, 2.0), [Navigation::Fly(Axis::Y, -2.0)]);
    assert_eq!(Pad::Turn.drive(end, end, 1.0), [Navigation::Steer(Axis::Z, -70.0)]);
}
