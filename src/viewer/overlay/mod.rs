//! The imgui overlay: a panel beside the picture, and brief messages over it.

mod badges;
mod clipboard;
mod events;
mod form;
pub mod over;
mod pages;
mod panel;
mod status;
mod theme;
mod timeline;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use imgui_winit_support::{HiDpiMode, WinitPlatform};

use super::area::Area;
use super::command::Command;
use super::document::Document;
use super::document::pointing::{Pointing, Tool};
use super::input::state::DOUBLE_CLICK;
use super::thumbnails::Subject;
use crate::gpu::{GlWindow, GpuError, OverlayPainter, Size};
use crate::scene::{Action, Edit};
pub use form::Controls;
use form::{Form, Popups};
use over::handles::Handles;
use over::hud::Hud;
use over::markers::Markers;
use over::prompts::{self, NamePrompt};
use over::{crop_frame, floating, gizmo};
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
    markers: Markers,
    name_prompt: Option<NamePrompt>,
    /// See [`Form`], for this and the next.
    typed: Option<String>,
    covers: Vec<[[f32; 2]; 2]>,
    /// Where the last click on the model turned from, for if it was half a double-click.
    page_before_click: Page,
    is_shown: bool,
    panel_width: u32,
    /// What the panel and the timeline leave, from the window's top left corner.
    free_size: Size,
    first_pointer: Option<winit::dpi::PhysicalPosition<f64>>,
    pointer_has_moved: bool,
    has_an_active_item: bool,
    holds_the_button: bool,
    /// These three count down to when imgui has caught up with a click, a drag and the keys.
    deciding_frames: u32,
    dragging_frames: u32,
    typing_frames: u32,
    queue_ends_in_text: bool,
    pointer_is_on_panel: bool,
    is_chording: bool,
    owed_frames: u32,
    last_frame: Instant,
}

/// One frame of the overlay.
pub struct Layout {
    /// Where the picture goes.
    pub picture: Area,
    /// What the user asked for through the widgets.
    pub commands: Vec<Command>,
    pub thumbnails: Vec<Subject>,
    pub controls: Controls,
}

impl Overlay {
    pub fn new(window: &GlWindow, document: &Document) -> Result<Self, GpuError> {
        let mut imgui = imgui::Context::create();
        imgui.set_ini_filename(None);
        imgui.set_clipboard_backend(clipboard::Clipboard::of(window));
        // A blinking cursor would keep an idle window awake.
        imgui.io_mut().config_input_text_cursor_blink = false;
        imgui.io_mut().mouse_double_click_time = DOUBLE_CLICK.as_secs_f32();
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
            markers: Markers::default(),
            name_prompt: None,
            typed: None,
            covers: Vec::new(),
            page_before_click: Page::Style,
            is_shown: true,
            panel_width: 0,
            first_pointer: None,
            pointer_has_moved: false,
            has_an_active_item: false,
            holds_the_button: false,
            deciding_frames: 0,
            dragging_frames: 0,
            typing_frames: 0,
            queue_ends_in_text: false,
            free_size: Size::new(1, 1),
            pointer_is_on_panel: false,
            is_chording: false,
            owed_frames: SETTLING_FRAMES,
            last_frame: Instant::now(),
        })
    }

    pub fn is_settled(&self) -> bool {
        self.owed_frames + self.deciding_frames + self.dragging_frames + self.typing_frames == 0
    }

    pub fn next_frame_at(&self) -> Option<Instant> {
        (!self.is_settled() || self.hud.is_pressed()).then_some(self.last_frame).or(self.markers.next_change())
    }

    /// This and the next return a note of what they did.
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

    pub fn show_open_page(&mut self) {
        self.show_page(Page::Open);
        self.deciding_frames += SETTLING_FRAMES + 1;
    }

    pub fn show_export_page(&mut self) {
        self.show_page(Page::Export);
    }

    pub fn ask_for_a_name(&mut self, usual: PathBuf) {
        self.name_prompt = Some(NamePrompt::new(usual));
        self.deciding_frames += 2 * SETTLING_FRAMES;
    }

    /// It was the first of a double-click.
    pub fn take_back_click(&mut self) {
        self.panel.turn_to(self.page_before_click);
    }

    pub fn show_workbench(&mut self) {
        self.show_page(Page::Shader);
    }

    /// Turns to what a click on the model has chosen or made. Work on a shader, an export or a cut is not interrupted.
    pub fn follow_click(&mut self, pointing: &Pointing, action: Option<&Action>) {
        self.page_before_click = self.panel.page;
        let is_busy = matches!(self.panel.page, Page::Shader | Page::Export) || self.panel.topic() == Some(Topic::Cut);
        if pointing.tool == Tool::Part && pointing.part.is_some() && !is_busy {
            self.panel.turn_to(Page::Model);
            self.panel.model_page.topic = Topic::Parts;
        }
        if matches!(action, Some(Action::Edit(Edit::AddNote(_)))) {
            self.show_page(Page::Model);
            self.panel.model_page.new_note_frames = 2 * SETTLING_FRAMES;
            self.deciding_frames += 2 * SETTLING_FRAMES;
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
        if self.name_prompt.take().is_some() {
            return true;
        }
        let is_dialog = self.is_shown && self.panel.page != self.panel.last_tab;
        if is_dialog && !self.popups.any_is_open {
            self.panel.turn_to(self.panel.last_tab);
        }
        self.owe_frames();
        self.popups.must_close = self.popups.any_is_open;
        self.popups.any_is_open || is_dialog
    }

    fn owe_frames(&mut self) {
        self.owed_frames = self.owed_frames.max(SETTLING_FRAMES);
    }

    /// Builds this frame's widgets.
    pub fn lay_out(
        &mut self,
        window: &GlWindow,
        size: Size,
        document: &Document,
        status: Status,
    ) -> Result<Layout, GpuError> {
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
        for frames in [
            &mut self.owed_frames,
            &mut self.deciding_frames,
            &mut self.dragging_frames,
            &mut self.typing_frames,
            &mut self.panel.model_page.new_note_frames,
        ] {
            *frames = frames.saturating_sub(1);
        }

        self.panel_width = if self.is_shown { self.panel.width(&self.theme, size) } else { 0 };
        let has_panel = self.panel_width > 0;
        let timeline_height = if has_panel { timeline::height(&self.theme, scene) } else { 0 };
        self.free_size = Size::new(size.width - self.panel_width, size.height - timeline_height);
        let view = Area::of(self.free_size);
        let is_exporting = has_panel && self.panel.page == Page::Export;
        let sizing = self.panel.export_page.sizing(view.size).filter(|_| is_exporting);
        let framed = sizing.map(|sizing| sizing.size(scene));
        let picture = framed
            .filter(|&size| size != view.size)
            .map_or(view, |size| view.fitting(size.aspect(), self.theme.px(14.0)));

        let ui = self.imgui.new_frame();
        let mut form = Form {
            ui,
            theme: &self.theme,
            document,
            scene,
            takes_drops: status.screen.takes_drops,
            painter: &mut self.painter,
            thumbnails: status.thumbnails,
            wanted: Vec::new(),
            commands: Vec::new(),
            popups: Popups { any_is_open: false, was_open: self.popups.any_is_open, ..self.popups },
            typed: &mut self.typed,
            covers: Vec::new(),
            controls: Default::default(),
        };
        if has_panel {
            self.panel.show(&mut form, view.size, status);
        }
        if timeline_height > 0 && timeline::show(&mut form, view.size) {
            self.panel.turn_to(Page::Motion);
        }
        if let Some(sizing) = sizing {
            let crop = crop_frame::show(&mut form, view, picture);
            crop.into_iter().for_each(|crop| sizing.crop(&mut form, crop));
        } else if self.is_shown && self.pointer_has_moved {
            gizmo::show(&mut form, picture);
        }
        if self.is_shown {
            self.hud.show(&mut form, view.size);
            self.handles.show(&mut form, picture, self.panel.topic() == Some(Topic::Cut));
        }
        self.markers.show(&form, picture, status.input);
        if let Some(prompt) = &mut self.name_prompt {
            let is_answered = prompt.show(&mut form, view);
            self.name_prompt.take_if(|_| is_answered);
        } else if let Some(question) = document.permissions.questions.last() {
            prompts::show_question(&mut form, view, question);
        } else if let Some(trouble) = &document.trouble {
            prompts::show_trouble(&mut form, view, trouble);
        } else if status.input.drag().is_none() && scene.has_lost_the_model(picture.size.aspect()) {
            prompts::show_way_back(&mut form, view);
        }
        if let Some(message) = document.messages.current() {
            floating::show_message(ui, &self.theme, view.size, message);
            form.name_text(&message.text);
        }
        if let Some(error) = &document.shader_error {
            floating::show_shader_error(ui, &self.theme, view.size, error);
        }
        if let Some(activity) = status.activity {
            floating::show_progress(ui, &self.theme, view.size, activity);
        }
        if !status.screen.cursor_is_locked {
            self.platform.prepare_render(ui, window.window());
        }
        self.popups = Popups { must_close: false, ..form.popups };
        self.covers = form.covers;
        self.has_an_active_item = ui.is_any_item_active();
        if !form.commands.is_empty() {
            // To show what they do, even if a key gave them.
            self.owed_frames = self.owed_frames.max(SETTLING_FRAMES);
        }
        Ok(Layout { picture, commands: form.commands, thumbnails: form.wanted, controls: form.controls.into_inner() })
    }

    pub fn paint(&mut self) -> Result<(), GpuError> {
        self.painter.paint(self.imgui.render())
    }
}
