use winit::keyboard::KeyCode::{self, *};

use super::input::{Button, Event, Input};
use super::keys::{Chord, Modifier};
use super::{Command, bindings};
use crate::scene::{Action, Scene};
use crate::styles::Style;
use crate::testing::{cube, scene};

struct Desk {
    input: Input,
    scene: Scene,
}

impl Desk {
    fn new(assignments: &str) -> Self {
        Self { input: Input::default(), scene: scene(cube(), assignments) }
    }

    fn send(&mut self, event: Event) -> Option<Command> {
        let command = self.input.handle(event, &self.scene);
        if let Some(Command::Act(action)) = &command {
            self.scene.apply(action, 1.0);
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
    let mut desk = Desk::new("");
    desk.tap(Digit1);
    assert_eq!(desk.scene.settings.picture.style, Style::Gouraud);
    [KeyP, Digit7, Digit2, Digit5].into_iter().for_each(|key| drop(desk.tap(key)));
    assert_eq!(desk.scene.settings.common.hair.direction, nalgebra::Vector3::new(1.0, 0.0, -1.0));
    assert_eq!(desk.scene.settings.picture.style, Style::Gouraud);
    desk.send(Event::Modifier(Modifier::Shift));
    desk.tap(Digit4);
    assert_eq!(desk.scene.settings.picture.style, Style::Blinn);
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
        let mut desk = Desk::new("");
        desk.send(Event::KeyDown { position: ArrowRight, label: None });
        for action in (0..frames).flat_map(|_| desk.input.advance(1.0 / frames as f32)).collect::<Vec<_>>() {
            desk.scene.apply(&action, 1.0);
        }
        assert!((desk.scene.settings.camera.turn.y - 90.0).abs() < 0.1);
        desk.send(Event::FocusLost);
        assert!(desk.input.advance(1.0).is_empty());
    }
}

#[test]
fn the_button_and_modifier_choose_what_a_drag_does() {
    let drag = |modifier, button| {
        let mut desk = Desk::new("");
        desk.send(Event::Modifier(modifier));
        desk.send(Event::ButtonDown(button));
        let command = desk.send(Event::PointerAt([0.2, 0.0].into()));
        desk.send(Event::ButtonUp);
        assert_eq!(desk.send(Event::PointerAt([0.4, 0.0].into())), None);
        command
    };
    assert!(matches!(drag(Modifier::None, Button::Left), Some(Command::Act(Action::Trackball { .. }))));
    assert!(matches!(drag(Modifier::None, Button::Right), Some(Command::Act(Action::Pan(_)))));
    assert!(matches!(drag(Modifier::Ctrl, Button::Left), Some(Command::Act(Action::MoveLight(_)))));
}
