//! The imgui overlay: a panel beside the picture, and brief messages over it.

mod clipboard;
mod floating;
mod form;
mod handles;
pub mod hud;
mod pages;
mod panel;
mod status;
mod theme;
mod timeline;

use std::time::{Duration, Instant};

use imgui_winit_support::{HiDpiMode, WinitPlatform};
use winit::event::{ElementState, WindowEvent};
use winit::keyboard::{Key, NamedKey};

use super::command::Command;
use super::document::Document;
use super::document::pointing::{Pointing, Tool};
use super::input::state::Event;
use crate::gpu::{GlWindow, GpuError, OverlayPainter, Size};
use crate::scene::{Action, Edit};
use form::{Form, Popups};
use handles::Handles;
use hud::Hud;
use pages::model::Topic;
use panel::{Page, Panel};
pub use status::Status;
use theme::Theme;

/// imgui needs a few frames to settle after an event, and takes queued events one frame at a time.
const SETTLING_FRAMES: u32 = 3;

pub struct Overlay {
    painter: OverlayPainter,
    imgui: imgui::Context,
    platform: WinitPlatform,
    theme: Theme,
    panel: Panel,
    popups: Popups,
    hud: Hud,
    handles: Handles,
    is_shown: bool,
    free_size: Size,
    pointer_is_on_panel: bool,
    is_chording: bool,
    owed_frames: u32,
    last_frame: Instant,
}

impl Overlay {
    pub fn new(window: &GlWindow, document: &Document) -> Result<Self, GpuError> {
        let mut imgui = imgui::Context::create();
        imgui.set_ini_filename(None);
        imgui.set_clipboard_backend(clipboard::Clipboard::new());
        // A blinking cursor would keep an idle window awake.
        imgui.io_mut().config_input_text_cursor_blink = false;
        let mut platform = WinitPlatform::new(&mut imgui);
        // Laying out in physical pixels keeps text crisp at fractional scales.
        platform.attach_window(imgui.io_mut(), window.window(), HiDpiMode::Locked(1.0));
        let theme = Theme::install(&mut imgui, window.window().scale_factor() as f32);
        Ok(Self {
            painter: OverlayPainter::new(&window.gpu, &mut imgui)?,
            imgui,
            platform,
            theme,
            panel: Panel::new(document),
            popups: Popups::default(),
            hud: Hud::default(),
            handles: Handles::default(),
            is_shown: true,
            free_size: Size::new(1, 1),
            pointer_is_on_panel: false,
            is_chording: false,
            owed_frames: SETTLING_FRAMES,
            last_frame: Instant::now(),
        })
    }

    /// What is left for the picture, from the window's top left corner.
    pub fn free_size(&self) -> Size {
        self.free_size
    }

    pub fn next_frame_at(&self) -> Option<Instant> {
        (self.owed_frames > 0 || self.hud.is_pressed()).then_some(self.last_frame)
    }

    /// This and the next two return a note of what they did.
    pub fn toggle(&mut self) -> &'static str {
        self.is_shown ^= true;
        self.owe_frames();
        if self.is_shown { "Overlay on" } else { "Overlay off: Tab brings it back" }
    }

    pub fn toggle_help(&mut self) -> &'static str {
        let show = !self.is_shown || self.panel.page != Page::Help;
        self.show_page(if show { Page::Help } else { self.panel.last_tab });
        if show { "Help on" } else { "Help off" }
    }

    pub fn show_open_page(&mut self) -> &'static str {
        self.show_page(Page::Open);
        "Choose a model or a look"
    }

    pub fn show_workbench(&mut self) {
        self.show_page(Page::Shader);
    }

    /// Turns to what a click on the model has chosen or made. Work on a shader or a cut is not interrupted.
    pub fn follow_click(&mut self, pointing: &Pointing, action: Option<&Action>) {
        let is_busy = self.panel.page == Page::Shader || self.panel.topic() == Some(Topic::Cut);
        if pointing.tool == Tool::Part && pointing.part.is_some() && !is_busy {
            self.panel.turn_to(Page::Model);
            self.panel.model_page.topic = Topic::Parts;
        }
        if matches!(action, Some(Action::Edit(Edit::AddNote(_)))) {
            self.show_page(Page::Model);
            self.panel.model_page.new_note_frames = 2 * SETTLING_FRAMES;
        }
        self.owed_frames += 2 * SETTLING_FRAMES;
    }

    fn show_page(&mut self, page: Page) {
        self.panel.turn_to(page);
        self.is_shown = true;
        self.owe_frames();
    }

    /// Returns false if there was none to close.
    pub fn close_dialog(&mut self) -> bool {
        let is_dialog = self.is_shown && self.panel.page != self.panel.last_tab;
        if is_dialog && !self.popups.any_is_open {
            self.panel.turn_to(self.panel.last_tab);
        }
        self.owe_frames();
        self.popups.must_close = self.popups.any_is_open;
        self.popups.any_is_open || is_dialog
    }

    /// True once after each edit that has not been saved.
    pub fn take_unsaved_warning(&mut self) -> bool {
        self.panel.shader_page.take_unsaved_warning()
    }

    fn wants_text(&self) -> bool {
        self.imgui.io().want_text_input || self.panel.model_page.new_note_frames > 0
    }

    /// Whether the event is the overlay's alone.
    pub fn claims(&self, event: &Event) -> bool {
        match event {
            Event::KeyDown { .. } => self.wants_text(),
            Event::ButtonDown(_) | Event::Wheel { .. } => self.pointer_is_on_panel || self.popups.any_is_open,
            _ => false,
        }
    }

    pub fn handle(&mut self, window: &GlWindow, event: WindowEvent, scene_has_pointer: bool) {
        let io = self.imgui.io();
        let matters = match &event {
            // Outside a text field imgui would take Tab to enter one.
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() && !self.wants_text() => return,
            // imgui would take Esc to undo all that was typed, so it gets a click on nothing instead.
            WindowEvent::KeyboardInput { event, .. }
                if event.state.is_pressed() && event.logical_key == NamedKey::Escape =>
            {
                let (pointer, io) = (io.mouse_pos, self.imgui.io_mut());
                io.add_mouse_pos_event([-1e4; 2]);
                [true, false].into_iter().for_each(|down| io.add_mouse_button_event(imgui::MouseButton::Left, down));
                io.add_mouse_pos_event(pointer);
                self.owed_frames += 2 * SETTLING_FRAMES;
                return;
            }
            WindowEvent::CursorMoved { .. } if scene_has_pointer => return,
            WindowEvent::CursorMoved { position, .. } => {
                let was_on_panel = self.pointer_is_on_panel;
                self.pointer_is_on_panel = position.x >= f64::from(self.free_size.width)
                    || position.y >= f64::from(self.free_size.height)
                    || self.hud.covers((*position).into())
                    || self.handles.covers((*position).into());
                was_on_panel || self.pointer_is_on_panel || io.want_capture_mouse
            }
            WindowEvent::AxisMotion { .. } | WindowEvent::Moved(_) => false,
            _ => true,
        };
        if matters {
            self.owe_frames();
        }
        if matches!(event, WindowEvent::MouseInput { .. })
            || (matches!(event, WindowEvent::KeyboardInput { .. }) && self.imgui.io().want_text_input)
        {
            self.owed_frames += 2;
        }
        self.forward(window, event);
    }

    fn forward(&mut self, window: &GlWindow, mut event: WindowEvent) {
        let is_chord = matches!(&event, WindowEvent::KeyboardInput { event, .. }
    if self.is_chording && event.state.is_pressed() && matches!(event.logical_key, Key::Character(_)));
        if let WindowEvent::ModifiersChanged(held) = &event {
            self.is_chording = held.state().control_key() && !held.state().alt_key();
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

    fn owe_frames(&mut self) {
        self.owed_frames = self.owed_frames.max(SETTLING_FRAMES);
    }

    /// Builds this frame's widgets, and returns what the user asked for through them.
    pub fn lay_out(
        &mut self,
        window: &GlWindow,
        size: Size,
        document: &Document,
        status: Status,
    ) -> Result<Vec<Command>, GpuError> {
        let (scene, scale) = (&document.scene, window.window().scale_factor() as f32);
        if scale != self.theme.scale {
            self.theme = Theme::install(&mut self.imgui, scale);
            self.painter = OverlayPainter::new(&window.gpu, &mut self.imgui)?;
        }
        let io = self.imgui.io_mut();
        io.update_delta_time(
            std::mem::replace(&mut self.last_frame, Instant::now()).elapsed().max(Duration::from_micros(1)),
        );
        io.display_size = size.to_f32();
        self.owed_frames = self.owed_frames.saturating_sub(1);
        self.panel.model_page.new_note_frames = self.panel.model_page.new_note_frames.saturating_sub(1);

        let panel_width = if self.is_shown { self.panel.width(&self.theme, size) } else { 0 };
        let timeline_height = if panel_width > 0 { timeline::height(&self.theme, scene) } else { 0 };
        self.free_size = Size::new(size.width - panel_width, size.height - timeline_height);
        let pattern = scene.drawn_settings().common.pattern_key().filter(|_| self.panel.page == Page::Surface);
        let preview = pattern.and_then(|key| key.ready_image()).map(|image| self.painter.show(image)).transpose()?;
        let ui = self.imgui.new_frame();
        let popups = Popups { any_is_open: false, must_close: self.popups.must_close };
        let mut form = Form { ui, theme: &self.theme, document, scene, preview, commands: Vec::new(), popups };
        if panel_width > 0 {
            self.panel.show(&mut form, self.free_size, status);
        }
        if timeline_height > 0 && timeline::show(&mut form, self.free_size) {
            self.panel.turn_to(Page::Motion);
        }
        if self.is_shown {
            self.hud.show(&mut form, self.free_size);
            self.handles.show(&mut form, self.free_size, self.panel.topic() == Some(Topic::Cut));
        } else {
            self.handles.hide();
        }
        self.popups = Popups { must_close: false, ..form.popups };
        if let Some(message) = document.messages.current() {
            floating::show_message(ui, &self.theme, self.free_size, message);
        }
        if let Some(error) = &document.shader_error {
            floating::show_shader_error(ui, &self.theme, self.free_size, error);
        }
        if let Some(activity) = status.activity {
            floating::show_progress(ui, &self.theme, self.free_size, activity);
        }
        if !status.screen.cursor_is_locked {
            self.platform.prepare_render(ui, window.window());
        }
        Ok(form.commands)
    }

    pub fn paint(&mut self) -> Result<(), GpuError> {
        self.painter.paint(self.imgui.render())
    }
}
