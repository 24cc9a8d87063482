//! Turns key presses and mouse movement into commands. No window is needed to test it.

use std::time::{Duration, Instant};

use winit::keyboard::KeyCode;

use super::bindings;
use super::keys::{Chord, Modifier};
use crate::camera::PicturePoint;
use crate::scene::{Action, Navigation, Scene};
use crate::viewer::command::Command;

/// A tap counts as at least this long, so that it always shows.
const TAP_SECONDS: f32 = 0.06;
/// In the units of [`PicturePoint`]: a hand that moves less than this means a click.
const CLICK_SLACK: f32 = 0.012;
/// A drag combs in steps of at least this, so that a slow one makes few touches.
const COMB_STEP: f32 = 0.04;
pub const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const ZOOM_PER_NOTCH: f32 = 1.12;

#[derive(Clone, Copy, Debug)]
pub enum Event {
    KeyDown {
        position: KeyCode,
        label: Option<char>,
    },
    KeyUp {
        position: KeyCode,
    },
    Modifier(Modifier),
    PointerAt(PicturePoint),
    ButtonDown(Button, Instant),
    ButtonUp,
    Wheel {
        notches: f32,
    },
    /// Releases will not be heard of, so everything counts as released.
    FocusLost,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Button {
    Left,
    Right,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Drag {
    Turn,
    Pan,
    Light,
    Comb,
    Stretch,
}

struct HeldKey {
    position: KeyCode,
    rate: Action,
    /// What is left of the time that the press itself already applied.
    credit_seconds: f32,
}

#[derive(Default)]
pub struct Input {
    modifier: Modifier,
    held: Vec<HeldKey>,
    pointer: PicturePoint,
    drag: Option<Drag>,
    /// Where the button went down, for as long as this may be a click.
    pressed_at: Option<PicturePoint>,
    /// Where and when it last went down, unless that was the second of two clicks.
    last_press: Option<(PicturePoint, Instant)>,
    /// Where the comb has got to.
    combed_to: PicturePoint,
}

impl Input {
    pub fn handle(&mut self, event: Event, scene: &Scene) -> Option<Command> {
        match event {
            Event::KeyDown { position, label } => {
                let binding = bindings::find(Chord::of_press(position, label, self.modifier), scene)?;
                let (Command::Act(rate), true) = (&binding.command, binding.held) else {
                    return Some(binding.command.clone());
                };
                self.held.retain(|key| key.position != position);
                self.held.push(HeldKey { position, rate: rate.clone(), credit_seconds: TAP_SECONDS });
                return Some(rate.over(TAP_SECONDS).into());
            }
            Event::KeyUp { position } => self.held.retain(|key| key.position != position),
            Event::Modifier(modifier) => self.modifier = modifier,
            Event::PointerAt(to) => {
                let last = std::mem::replace(&mut self.pointer, to);
                if self.pressed_at.is_some_and(|pressed| (to - pressed).norm() < CLICK_SLACK) {
                    return None;
                }
                let from = self.pressed_at.take().unwrap_or(last);
                return Some(Command::Act(match self.drag? {
                    Drag::Turn if scene.settings.camera.fly => Navigation::Look(to - from).into(),
                    Drag::Turn => Navigation::Drag { from, to }.into(),
                    Drag::Pan => Navigation::Pan(to - from).into(),
                    Drag::Comb if (to - self.combed_to).norm() < COMB_STEP => return None,
                    Drag::Comb => Action::Comb { from: std::mem::replace(&mut self.combed_to, to), to },
                    Drag::Stretch => Action::Stretch(to - from),
                    Drag::Light => Action::MoveLight(to - from),
                }));
            }
            Event::ButtonDown(button, now) => {
                let is_close = |&(at, then): &(PicturePoint, Instant)| {
                    (self.pointer - at).norm() < 2.0 * CLICK_SLACK && now - then < DOUBLE_CLICK
                };
                self.last_press = (!self.last_press.as_ref().is_some_and(is_close)).then_some((self.pointer, now));
                self.combed_to = self.pointer;
                self.pressed_at =
                    Some(self.pointer).filter(|_| button == Button::Left && self.modifier == Modifier::None);
                self.drag = Some(match (button, self.modifier) {
                    (Button::Right, _) => Drag::Pan,
                    (Button::Left, Modifier::Ctrl | Modifier::CtrlShift) => Drag::Light,
                    (Button::Left, Modifier::Shift) => Drag::Comb,
                    (Button::Left, Modifier::Alt) => Drag::Stretch,
                    (Button::Left, Modifier::None) => Drag::Turn,
                });
            }
            Event::ButtonUp => {
                self.drag = None;
                return self.pressed_at.take().map(if self.last_press.is_some() {
                    Command::Click
                } else {
                    Command::DoubleClick
                });
            }
            Event::Wheel { notches } => {
                let factor = ZOOM_PER_NOTCH.powf(notches);
                return Some(
                    if scene.settings.camera.fly {
                        Navigation::Widen(1.0 / factor)
                    } else {
                        Navigation::Zoom { factor, anchor: self.pointer }
                    }
                    .into(),
                );
            }
            Event::FocusLost => *self = Self { pointer: self.pointer, ..Self::default() },
        }
        None
    }

    /// What the held keys did in the last `seconds`.
    pub fn advance(&mut self, seconds: f32) -> Vec<Action> {
        let advance = |key: &mut HeldKey| {
            let due = seconds - key.credit_seconds;
            key.credit_seconds = (-due).max(0.0);
            (due > 0.0).then(|| key.rate.over(due))
        };
        self.held.iter_mut().filter_map(advance).collect()
    }

    pub fn is_holding_keys(&self) -> bool {
        !self.held.is_empty()
    }

    pub fn drag(&self) -> Option<Drag> {
        self.drag
    }

    pub fn modifier(&self) -> Modifier {
        self.modifier
    }

    pub fn pointer(&self) -> PicturePoint {
        self.pointer
    }
}
