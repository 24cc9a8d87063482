//! winit's events as our own.

use std::time::Instant;

use winit::event::{MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, KeyCode, NamedKey, PhysicalKey};

use super::keys::Modifier;
use super::state::{Button, Event};
use crate::viewer::area::Area;

/// About what one notch of a wheel scrolls on a touchpad.
const PIXELS_PER_NOTCH: f64 = 40.0;

/// Right and up.
pub fn notches(delta: MouseScrollDelta) -> [f32; 2] {
    match delta {
        MouseScrollDelta::LineDelta(right, up) => [right, up],
        MouseScrollDelta::PixelDelta(pixels) => [pixels.x, pixels.y].map(|step| (step / PIXELS_PER_NOTCH) as f32),
    }
}

pub fn translate(event: &WindowEvent, picture: Area) -> Option<Event> {
    Some(match event {
        WindowEvent::KeyboardInput { event, is_synthetic, .. } => {
            let position = match (&event.logical_key, event.physical_key) {
                // Many people move Esc to Caps Lock.
                (Key::Named(NamedKey::Escape), _) => KeyCode::Escape,
                (_, PhysicalKey::Code(code)) => code,
                (_, PhysicalKey::Unidentified(_)) => return None,
            };
            let label = match &event.logical_key {
                Key::Character(text) => text.chars().next(),
                _ => None,
            };
            match event.state.is_pressed() {
                // A synthetic press is a key that was already down when the window got the focus.
                true if event.repeat || *is_synthetic => return None,
                true => Event::KeyDown { position, label },
                false => Event::KeyUp { position },
            }
        }
        WindowEvent::ModifiersChanged(modifiers) => Event::Modifier(match modifiers.state() {
            state if (state.control_key() || state.super_key()) && state.shift_key() => Modifier::CtrlShift,
            state if state.control_key() || state.super_key() => Modifier::Ctrl,
            state if state.alt_key() => Modifier::Alt,
            state if state.shift_key() => Modifier::Shift,
            _ => Modifier::None,
        }),
        WindowEvent::CursorMoved { position, .. } => {
            Event::PointerAt(picture.point_at([position.x as f32, position.y as f32].into()))
        }
        WindowEvent::MouseInput { state, button, .. } => match button {
            _ if !state.is_pressed() => Event::ButtonUp,
            MouseButton::Left => Event::ButtonDown(Button::Left, Instant::now()),
            MouseButton::Right | MouseButton::Middle => Event::ButtonDown(Button::Right, Instant::now()),
            _ => return None,
        },
        WindowEvent::MouseWheel { delta, .. } => Event::Wheel { notches: notches(*delta)[1] },
        WindowEvent::Focused(false) => Event::FocusLost,
        _ => return None,
    })
}
