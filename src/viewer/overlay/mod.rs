//! The imgui overlay: a panel beside the picture, and brief notes over it.

mod form;
mod fur_page;
mod help_page;
mod model_page;
mod notes;
mod panel;
mod style_page;
mod surface_page;
mod theme;
mod view_page;
mod widgets;

use std::time::{Duration, Instant};

use imgui_winit_support::{HiDpiMode, WinitPlatform};
use winit::event::WindowEvent;

use super::Command;
use super::input::Event;
use super::jobs::Activity;
use crate::gpu::{GlWindow, GpuError, OverlayPainter, Size};
use crate::scene::Scene;
use form::{Form, Popups};
use notes::Notes;
use panel::{Page, Panel};
use theme::Theme;

/// imgui needs a few frames to settle after an event, and takes queued events one frame at a time.
const SETTLING_FRAMES: u32 = 3;
const MOST_OWED_FRAMES: u32 = 40;

#[derive(Clone, Copy)]
pub struct Status<'a> {
    pub activity: Option<Activity<'a>>,
    pub frame_time: Duration,
    pub renderer_name: &'a str,
}

pub struct Overlay {
    painter: OverlayPainter,
    imgui: imgui::Context,
    platform: WinitPlatform,
    theme: Theme,
    panel: Panel,
    popups: Popups,
    pub notes: Notes,
    is_shown: bool,
    free_size: Size,
    pointer_is_on_panel: bool,
    owed_frames: u32,
    last_frame: Instant,
}

impl Overlay {
    pub fn new(window: &GlWindow) -> Result<Self, GpuError> {
        let mut imgui = imgui::Context::create();
        imgui.set_ini_filename(None);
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
            panel: Panel::default(),
            popups: Popups::default(),
            notes: Notes::default(),
            is_shown: true,
            free_size: Size::new(1, 1),
            pointer_is_on_panel: false,
            owed_frames: SETTLING_FRAMES,
            last_frame: Instant::now(),
        })
    }

    /// What is left for the picture, from the window's left edge.
    pub fn free_size(&self) -> Size {
        self.free_size
    }

    pub fn next_frame_at(&self) -> Option<Instant> {
        if self.owed_frames > 0 { Some(self.last_frame) } else { self.notes.next_change() }
    }

    pub fn toggle(&mut self) {
        self.is_shown ^= true;
        self.notes.inform(if self.is_shown { "Overlay on" } else { "Overlay off: Tab brings it back" });
        self.owe_frames();
    }

    pub fn toggle_help(&mut self) {
        let show = !self.is_shown || self.panel.page != Page::Help;
        self.panel.turn_to(if show { Page::Help } else { self.panel.previous_page });
        self.is_shown = true;
        self.notes.inform(if show { "Help on" } else { "Help off" });
        self.owe_frames();
    }

    /// Returns false if there was none to close.
    pub fn close_dialog(&mut self) -> bool {
        self.owe_frames();
        self.popups.must_close = self.popups.any_is_open;
        self.popups.any_is_open
    }

    /// Whether the event is the overlay's alone.
    pub fn claims(&self, event: &Event) -> bool {
        match event {
            Event::KeyDown { .. } => self.imgui.io().want_text_input,
            Event::ButtonDown(_) | Event::Wheel { .. } => self.pointer_is_on_panel || self.popups.any_is_open,
            _ => false,
        }
    }

    pub fn handle(&mut self, window: &GlWindow, event: WindowEvent, scene_has_pointer: bool) {
        let io = self.imgui.io();
        let matters = match &event {
            // Outside a text field imgui would take Tab to enter one.
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() && !io.want_text_input => return,
            WindowEvent::CursorMoved { .. } if scene_has_pointer => return,
            WindowEvent::CursorMoved { position, .. } => {
                let was_on_panel = self.pointer_is_on_panel;
                self.pointer_is_on_panel = position.x >= f64::from(self.free_size.width);
                was_on_panel || self.pointer_is_on_panel || io.want_capture_mouse
            }
            WindowEvent::AxisMotion { .. } | WindowEvent::Moved(_) => false,
            _ => true,
        };
        if matters {
            self.owe_frames();
        }
        let event = winit::event::Event::<()>::WindowEvent { window_id: window.window().id(), event };
        self.platform.handle_event(self.imgui.io_mut(), window.window(), &event);
    }

    fn owe_frames(&mut self) {
        self.owed_frames = (self.owed_frames + 1).clamp(SETTLING_FRAMES, MOST_OWED_FRAMES);
    }

    /// Builds this frame's widgets, and returns what the user asked for through them.
    pub fn lay_out(
        &mut self,
        window: &GlWindow,
        size: Size,
        scene: &Scene,
        status: Status,
    ) -> Result<Vec<Command>, GpuError> {
        let scale = window.window().scale_factor() as f32;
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

        let panel_width = if self.is_shown { self.panel.width(&self.theme, size) } else { 0 };
        self.free_size = Size::new(size.width - panel_width, size.height);
        let pattern = scene.drawn_settings().common.pattern_key().filter(|_| self.panel.page == Page::Surface);
        let preview = pattern.and_then(|key| key.ready_image()).map(|image| self.painter.show(image)).transpose()?;
        let ui = self.imgui.new_frame();
        let popups = Popups { any_is_open: false, must_close: self.popups.must_close };
        let mut form = Form { ui, theme: &self.theme, scene, preview, commands: Vec::new(), popups };
        if panel_width > 0 {
            self.panel.show(&mut form, self.free_size.width, status);
        }
        self.popups = Popups { must_close: false, ..form.popups };
        self.notes.show(ui, &self.theme, self.free_size);
        if let Some(activity) = status.activity {
            notes::show_progress(ui, &self.theme, self.free_size, activity);
        }
        self.platform.prepare_render(ui, window.window());
        Ok(form.commands)
    }

    pub fn paint(&mut self) -> Result<(), GpuError> {
        self.painter.paint(self.imgui.render())
    }
}
