//! Which of the window's events are the overlay's, and how they reach imgui.

use winit::event::{ElementState, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, KeyCode, NamedKey};

use super::form::editor::EditorKey;
use super::panel::Page;
use super::{Overlay, SETTLING_FRAMES};
use crate::gpu::GlWindow;
use crate::viewer::input::keys::{Chord, Modifier};
use crate::viewer::input::state::Event;
use crate::viewer::input::translate;

impl Overlay {
    fn wants_text(&self) -> bool {
        self.imgui.io().want_text_input || self.panel.model_page.new_note_frames > 0
    }

    /// A slider is being dragged, or a text typed.
    pub fn is_in_use(&self) -> bool {
        self.has_an_active_item || self.panel.model_page.new_note_frames > 0
    }

    /// imgui has yet to say whether a field has taken the keyboard, so keys must wait.
    pub fn is_deciding(&self) -> bool {
        self.deciding_frames > 0
    }

    /// The pointer has moved with a button down on the panel, and imgui has not seen that yet.
    pub fn is_behind_a_drag(&self) -> bool {
        self.dragging_frames > 0
    }

    /// imgui has yet to take in some of what was typed.
    pub fn is_behind_the_keys(&self) -> bool {
        self.typing_frames > 0
    }

    /// Returns whether the press was one of the editor's own.
    pub fn takes_for_the_editor(&mut self, chord: Chord) -> bool {
        let key = match (chord.modifier, chord.key) {
            _ if self.panel.page != Page::Shader || self.panel_width == 0 || self.name_prompt.is_some() => {
                return false;
            }
            (Modifier::Ctrl, KeyCode::KeyS) => EditorKey::Save,
            (Modifier::Ctrl, KeyCode::Enter | KeyCode::NumpadEnter) => EditorKey::Run,
            (Modifier::Ctrl, KeyCode::KeyZ) if self.wants_text() => EditorKey::Undo,
            (Modifier::Ctrl, KeyCode::KeyY) | (Modifier::CtrlShift, KeyCode::KeyZ) if self.wants_text() => {
                EditorKey::Redo
            }
            _ => return false,
        };
        [true, false].into_iter().for_each(|is_down| self.imgui.io_mut().add_key_event(key.stand_in(), is_down));
        self.typing_frames += 2;
        self.owed_frames += SETTLING_FRAMES;
        true
    }

    /// Whether the event is the overlay's alone.
    pub fn claims(&self, event: &Event, modifier: Modifier) -> bool {
        match *event {
            Event::KeyDown { position, label } => match Chord::of_press(position, label, modifier) {
                // These have a field that takes the keyboard by itself, and one Esc closes them.
                Chord { key: KeyCode::Escape, .. } if self.panel.page == Page::Open || self.name_prompt.is_some() => {
                    false
                }
                Chord { key: KeyCode::KeyS | KeyCode::KeyO | KeyCode::KeyE, modifier: Modifier::Ctrl } => false,
                Chord { key: KeyCode::F11 | KeyCode::F12, .. } => false,
                // Someone who types here is looking for a file, even if no field has the keyboard.
                Chord { modifier: Modifier::None | Modifier::Shift, .. }
                    if label.is_some() && self.panel.page == Page::Open && self.panel_width > 0 =>
                {
                    true
                }
                _ => self.wants_text(),
            },
            Event::ButtonDown(..) | Event::Wheel { .. } => self.pointer_is_on_panel || self.popups.any_is_open,
            _ => false,
        }
    }

    pub fn handle(&mut self, window: &GlWindow, event: WindowEvent, scene_has_pointer: bool) {
        let matters = match &event {
            // Outside a text field imgui would take Tab to enter one.
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() && !self.wants_text() => return,
            // imgui would take Esc to undo all that was typed, so it gets a click on nothing instead.
            WindowEvent::KeyboardInput { event, .. }
                if event.state.is_pressed() && event.logical_key == NamedKey::Escape =>
            {
                let (pointer, io) = (self.imgui.io().mouse_pos, self.imgui.io_mut());
                io.add_mouse_pos_event([-1e4; 2]);
                [true, false].into_iter().for_each(|down| io.add_mouse_button_event(imgui::MouseButton::Left, down));
                io.add_mouse_pos_event(pointer);
                self.owed_frames += 2 * SETTLING_FRAMES;
                self.deciding_frames += SETTLING_FRAMES + 2;
                return;
            }
            // Someone who uses only the keys sees a clean picture.
            WindowEvent::CursorMoved { position, .. }
                if !self.pointer_has_moved
                    && self.first_pointer.replace(*position).is_some_and(|first| first != *position) =>
            {
                self.pointer_has_moved = true;
                self.owe_frames();
                return self.handle(window, event, scene_has_pointer);
            }
            WindowEvent::CursorMoved { .. } if scene_has_pointer => return,
            WindowEvent::CursorMoved { position, .. } => {
                let (was_on_panel, at) = (self.pointer_is_on_panel, <[f32; 2]>::from(*position));
                self.pointer_is_on_panel = position.x >= f64::from(self.free_size.width)
                    || position.y >= f64::from(self.free_size.height)
                    || self.hud.covers(at)
                    || self
                        .covers
                        .iter()
                        .any(|[low, high]| (0..2).all(|axis| (low[axis]..high[axis]).contains(&at[axis])));
                was_on_panel || self.pointer_is_on_panel || self.imgui.io().want_capture_mouse
            }
            WindowEvent::AxisMotion { .. } | WindowEvent::Moved(_) => false,
            _ => true,
        };
        if matters {
            self.owe_frames();
        }
        if matches!(event, WindowEvent::MouseInput { .. }) {
            self.owed_frames += 2;
        }
        if self.takes_as_text(&event) {
            return;
        }
        match event {
            WindowEvent::MouseInput { state, .. } => {
                self.holds_the_button = state.is_pressed() && self.pointer_is_on_panel;
                self.deciding_frames += 2 * u32::from(self.pointer_is_on_panel);
            }
            // The press itself may still be in imgui's queue.
            WindowEvent::CursorMoved { .. } if self.holds_the_button => self.dragging_frames = self.deciding_frames + 1,
            _ => {}
        }
        self.forward(window, event);
    }

    /// imgui takes any number of letters in a frame, but only one press or release. So a letter goes to it as text
    /// alone, and typing keeps up with slow frames. Returns whether that has dealt with the event.
    fn takes_as_text(&mut self, event: &WindowEvent) -> bool {
        let key = match event {
            WindowEvent::KeyboardInput { event, .. } if self.wants_text() => Some(event),
            WindowEvent::ModifiersChanged(_) if self.wants_text() => None,
            _ => return false,
        };
        let letter = key.filter(|key| {
            !self.is_chording && matches!(key.logical_key, Key::Character(_) | Key::Named(NamedKey::Space))
        });
        for key in letter.iter().filter(|key| key.state.is_pressed()) {
            key.text
                .iter()
                .flat_map(|text| text.chars())
                .for_each(|letter| self.imgui.io_mut().add_input_character(letter));
        }
        let shares_a_frame = std::mem::replace(&mut self.queue_ends_in_text, letter.is_some()) && letter.is_some();
        self.typing_frames = (self.typing_frames + u32::from(!shares_a_frame)).max(1);
        self.owed_frames = self.owed_frames.max(self.typing_frames + SETTLING_FRAMES);
        letter.is_some()
    }

    fn forward(&mut self, window: &GlWindow, mut event: WindowEvent) {
        // imgui's backend would take every small movement on a touchpad for a whole notch.
        if let WindowEvent::MouseWheel { delta, .. } = &mut event {
            let [right, up] = translate::notches(*delta);
            *delta = MouseScrollDelta::LineDelta(right, up);
        }
        let is_chord = matches!(&event, WindowEvent::KeyboardInput { event, .. }
    if self.is_chording && event.state.is_pressed() && matches!(event.logical_key, Key::Character(_)));
        if let WindowEvent::ModifiersChanged(held) = &event {
            self.is_chording = (held.state().control_key() || held.state().super_key()) && !held.state().alt_key();
        }
        let mut send = |event| {
            let event = winit::event::Event::<()>::WindowEvent { window_id: window.window().id(), event };
            self.platform.handle_event(self.imgui.io_mut(), window.window(), &event);
        };
        // imgui works through its queue a frame at a time, and may reach Ctrl's release in the frame of the letter's
        // press. Releasing the letter at once ends that frame early. Its text would be typed once Ctrl is up.
        if let (true, WindowEvent::KeyboardInput { device_id, event: key, is_synthetic }) = (is_chord, &mut event) {
            key.text = None;
            send(WindowEvent::KeyboardInput { device_id: *device_id, event: key.clone(), is_synthetic: *is_synthetic });
            key.state = ElementState::Released;
        }
        send(event);
    }
}
