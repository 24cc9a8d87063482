//! An open window: carries out commands, and draws frames.

pub mod analysis;
mod commands;
mod draft_scale;
mod exporting;
mod picture;

use std::cell::Cell;
use std::collections::VecDeque;
use std::io::Write;
use std::time::{Duration, Instant};

use nalgebra::Vector2;
use winit::event::WindowEvent;

use super::area::Area;
use super::command::Task;
use super::document::Document;
use super::input::keys::{Chord, Modifier};
use super::input::state::{Event, Input};
use super::input::translate;
use super::job::{Activity, Job};
use super::overlay::{Controls, Overlay, Status};
use super::screen::Screen;
use super::thumbnails::Thumbnails;
use crate::gpu::{GlWindow, GpuError, Size};
use crate::passes::{DrawError, DrawResult};
use crate::printable::printable;
use crate::render::Renderer;
use crate::scene::{Navigation, Scene, Settings};
use crate::styles::Style;
use analysis::Analysis;
use exporting::Exporting;
use picture::Picture;

/// Paces movement where there is no vsync to do it.
const SHORTEST_FRAME: Duration = Duration::from_millis(8);
/// With this set, every frame prints a line of JSON with the controls in view and a count of the GL objects.
const CENSUS_VARIABLE: &str = "MESHINK_GL_CENSUS";
const NOTICEABLE: Duration = Duration::from_millis(60);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(60);
/// After a stall, movement goes on from where it was instead of jumping.
const LONGEST_STEP_SECONDS: f32 = 0.25;

pub struct Session<'a> {
    document: &'a mut Document,
    input: Input,
    overlay: Overlay,
    analysis: Analysis,
    exporting: Option<Exporting>,
    picture: Picture,
    thumbnails: Thumbnails,
    /// The last style that the user was told is being drawn.
    announced: Option<Style>,
    renderer: Renderer,
    screen: Screen,
    window: GlWindow,
    /// Where the picture is.
    area: Area,
    /// See [`Self::handle_waiting`].
    waiting: VecDeque<WindowEvent>,
    /// Of keys and buttons, so far. A test tells by it that its input has arrived.
    releases: u32,
    title: String,
    last_step: Instant,
    is_minimised: bool,
    has_asked_for_a_frame: Cell<bool>,
    /// What the last try at quitting would have lost, if nothing has been done since.
    warned_of: Option<&'static str>,
    pub has_quit: bool,
}

impl<'a> Session<'a> {
    pub fn new(window: GlWindow, document: &'a mut Document) -> DrawResult<Self> {
        Ok(Self {
            title: Self::title(&document.scene),
            input: Input::default(),
            overlay: Overlay::new(&window, document)?,
            document,
            analysis: Analysis::default(),
            exporting: None,
            picture: Picture::default(),
            thumbnails: Thumbnails::new(),
            announced: None,
            renderer: Renderer::new(&window.gpu),
            screen: Screen::new(&window),
            window,
            area: Area::of(Size::new(1, 1)),
            waiting: VecDeque::new(),
            releases: 0,
            last_step: Instant::now(),
            is_minimised: false,
            has_asked_for_a_frame: Cell::new(false),
            warned_of: None,
            has_quit: false,
        })
    }

    pub fn title(scene: &Scene) -> String {
        let own = if scene.shader.is_some() { ", own shader" } else { "" };
        format!("{} - {}{own} - Meshink", printable(&scene.model.name), scene.settings.picture.style.row().name)
    }

    pub fn request_redraw(&self) {
        self.has_asked_for_a_frame.set(true);
        self.window.window().request_redraw();
    }

    fn is_working(&self) -> bool {
        self.analysis.job.is_some() || self.document.activity().is_some() || self.document.library.listing.is_some()
    }

    /// When [`Self::wake`] is next due.
    pub fn next_work_at(&self) -> Option<Instant> {
        let export = self.exporting.as_ref().map(|_| self.last_step);
        [self.frame_to_ask_for_at(), self.thumbnails_due_at(), export].into_iter().flatten().min()
    }

    /// A hidden window may never get the frame that it has asked for, and asking again would keep a core busy.
    fn frame_to_ask_for_at(&self) -> Option<Instant> {
        self.next_frame_at().filter(|_| !self.has_asked_for_a_frame.get())
    }

    fn thumbnails_due_at(&self) -> Option<Instant> {
        let is_busy = self.is_working() || self.exporting.is_some();
        let is_in_hand = self.input.is_holding_keys() || self.input.drag().is_some();
        // A model that spins or plays is never at rest, so it gives up some frames for those in view.
        let has_a_turn = match self.document.scene.is_moving() {
            true => !self.thumbnails.are_all_drawn(),
            false => self.picture.refine_at().is_none(),
        };
        self.thumbnails.due_at().filter(|_| has_a_turn && !is_busy && !is_in_hand && !self.is_minimised)
    }

    pub fn wake(&mut self) {
        // Here and not in a frame, so that it goes on while the window is hidden.
        if let Some(saved) = self.exporting.as_mut().and_then(|exporting| exporting.serve(&self.renderer)) {
            self.document.report_saved(saved);
        }
        if self.exporting.take_if(|exporting| exporting.job.is_none()).is_some() {
            self.request_redraw();
        }
        let is_due = |at: Option<Instant>| at.is_some_and(|at| at <= Instant::now());
        let is_frame_due = is_due(self.frame_to_ask_for_at());
        let may_step = is_due(self.thumbnails_due_at()) && (!is_frame_due || self.document.scene.is_moving());
        if may_step && self.thumbnails.step(&self.renderer, self.document) || is_frame_due {
            self.request_redraw();
        }
    }

    /// `None` when there is nothing to draw until the next event.
    fn next_frame_at(&self) -> Option<Instant> {
        let is_moving = self.document.scene.is_moving() || self.input.is_holding_keys();
        let due = [
            is_moving.then(|| self.last_step + SHORTEST_FRAME),
            self.exporting.as_ref().map(|_| self.last_step),
            self.is_working().then(|| self.last_step + PROGRESS_INTERVAL),
            self.picture.refine_at(),
            self.overlay.next_frame_at(),
            self.document.messages.next_change(),
            self.document.next_poll_at(),
        ];
        due.into_iter().flatten().min().filter(|_| !self.is_minimised)
    }

    pub fn handle(&mut self, event: WindowEvent) -> DrawResult {
        match &event {
            WindowEvent::RedrawRequested => {
                let drawn = self.draw();
                // A reset is the cause of whatever else has failed.
                self.window.gpu.check_for_a_reset()?;
                return drawn;
            }
            WindowEvent::CloseRequested => self.quit(),
            WindowEvent::Resized(_) => self.request_redraw(),
            WindowEvent::Moved(_) if self.document.scene.settings.stereo.mode.is_interlaced() => self.request_redraw(),
            WindowEvent::DroppedFile(path) => self.carry_out(Task::Open(path.clone()).into()),
            WindowEvent::Focused(false) if self.screen.cursor_is_locked => {
                self.screen.lock_cursor(self.window.window(), false)
            }
            WindowEvent::CursorMoved { .. } | WindowEvent::MouseInput { .. } if self.screen.cursor_is_locked => {
                return Ok(());
            }
            _ => {}
        }
        self.waiting.push_back(event);
        self.handle_waiting();
        Ok(())
    }

    /// imgui hears of events only at the next frame. Until then nobody knows whether a click gave a field the keyboard,
    /// a release would cut a slider's drag short, and a click would overtake what was typed. What comes later waits too.
    fn handle_waiting(&mut self) {
        while let Some(event) = self.waiting.pop_front() {
            let must_wait = match translate::translate(&event, self.area) {
                Some(Event::KeyDown { .. } | Event::KeyUp { .. } | Event::Modifier(_)) => self.overlay.is_deciding(),
                Some(Event::ButtonDown(..)) => self.overlay.is_behind_the_keys(),
                Some(Event::ButtonUp) => self.overlay.is_behind_a_drag(),
                _ => false,
            };
            if must_wait {
                return self.waiting.push_front(event);
            }
            self.handle_input(event);
        }
    }

    fn handle_input(&mut self, event: WindowEvent) {
        let (ours, modifier) = (translate::translate(&event, self.area), self.input.modifier());
        if !matches!(ours, None | Some(Event::PointerAt(_))) {
            self.thumbnails.put_off();
        }
        self.releases += u32::from(matches!(ours, Some(Event::KeyUp { .. } | Event::ButtonUp)));
        if let Some(Event::KeyDown { position, label }) = ours
            && self.overlay.takes_for_the_editor(Chord::of_press(position, label, modifier))
        {
            return;
        }
        let ours = ours.filter(|ours| !self.overlay.claims(ours, modifier));
        self.overlay.handle(&self.window, event, self.input.drag().is_some());
        let Some(ours) = ours else { return };
        if matches!(ours, Event::KeyDown { .. } | Event::KeyUp { .. }) {
            // Keys count from press to release, however slow the frames are.
            self.step();
        }
        if let Some(command) = self.input.handle(ours, &self.document.scene) {
            self.carry_out(command);
        } else if modifier == Modifier::Shift && self.document.scene.settings.common.hair.show {
            // The comb follows the pointer.
            self.request_redraw();
        }
        self.end_gesture();
    }

    /// In pixels, right and down.
    pub fn handle_raw_motion(&mut self, [right, down]: [f32; 2]) {
        if self.screen.cursor_is_locked {
            let step = Vector2::new(right, -down).component_div(&Vector2::from(self.area.size.to_f32()));
            self.carry_out(Navigation::Look(2.0 * step).into());
        }
    }

    /// Moves on by the time since the last step.
    fn step(&mut self) {
        let elapsed = std::mem::replace(&mut self.last_step, Instant::now()).elapsed().as_secs_f32();
        let seconds = elapsed.min(LONGEST_STEP_SECONDS);
        // A clip and the swing of the hair keep to the clock, however slow the frames are.
        let scene = &mut self.document.scene;
        scene.swing_on(elapsed - seconds);
        scene.advance(if scene.is_playing() { elapsed } else { seconds });
        for action in self.input.advance(seconds) {
            self.carry_out(action.into());
        }
    }

    fn draw(&mut self) -> DrawResult {
        self.has_asked_for_a_frame.set(false);
        let size = self.window.begin_frame();
        self.is_minimised = size.is_none();
        let Some(size) = size else { return Ok(()) };
        self.step();
        self.document.poll();
        // Wayland does not tell.
        let [left, top]: [i32; 2] = self.window.window().inner_position().map_or([0; 2], Into::into);
        self.document.scene.place_on_screen = [left + self.area.corner.x as i32, top + self.area.corner.y as i32];

        self.document.scene.height_px = self.area.size.height;
        let drawable = self.analysis.drawable(self.document, self.picture.shown.as_ref().map(|shown| &shown.scene));
        self.document.messages.age();
        // A new style's first picture may take a while, so a slow window first says that it is busy.
        let style = drawable.settings.picture.style;
        let is_announcing = self.announced.replace(style) != Some(style) && self.picture.frame_time > NOTICEABLE;
        let drawing = is_announcing.then_some(0.0).or(self.picture.share_refined());
        let status = Status {
            is_exporting: self.exporting.is_some(),
            activity: self
                .exporting
                .as_ref()
                .and_then(|exporting| exporting.job.as_ref().map(Job::activity))
                .or(self.document.activity())
                .or(self.analysis.job.as_ref().map(Job::activity))
                .or(drawing.map(|share| Activity { label: "Drawing", share })),
            frame_time: self.picture.frame_time,
            renderer_name: &self.window.gpu.renderer_name,
            screen: &self.screen,
            input: &self.input,
            thumbnails: &self.thumbnails,
        };
        let layout = self.overlay.lay_out(&self.window, size, self.document, status)?;
        self.area = layout.picture;
        if !is_announcing {
            self.update_picture(&drawable)?;
        }
        if drawing.is_some() || self.document.scene.height_px != self.area.size.height {
            self.request_redraw();
        }
        if let Some(shown) = &self.picture.shown {
            self.renderer.present(&shown.scene, &shown.texture, self.area.within(size))?;
            self.document.note_drawn(&shown.scene);
        }
        self.overlay.paint()?;
        self.window.present()?;
        layout.commands.into_iter().for_each(|command| self.carry_out(command));
        self.end_gesture();
        self.thumbnails.want(layout.thumbnails, self.document);

        let title = Self::title(&self.document.scene);
        if title != self.title {
            self.window.window().set_title(&title);
            self.title = title;
        }
        if self.next_frame_at().is_none() {
            self.remember();
        }
        if std::env::var_os(CENSUS_VARIABLE).is_some() {
            self.report(&layout.controls, is_announcing);
        }
        self.handle_waiting();
        Ok(())
    }

    fn report(&self, controls: &Controls, is_announcing: bool) {
        let is_busy = is_announcing || self.is_working() || self.document.next_poll_at().is_some();
        let report = serde_json::json!({
            "busy": is_busy,
            "moving": self.document.scene.is_moving(),
            "settled": !is_busy && self.overlay.is_settled() && self.waiting.is_empty(),
            "thumbnails_drawn": self.thumbnails.are_all_drawn(),
            "releases": self.releases,
            "picture": { "width": self.area.size.width, "height": self.area.size.height },
            "overlay": controls,
            "gl": self.window.gpu.census(),
        });
        writeln!(std::io::stdout(), "{report}").ok();
    }

    /// What cannot be drawn is reported, and undone.
    fn update_picture(&mut self, drawable: &Scene) -> DrawResult {
        let Err(error) = self.picture.update(&self.window.gpu, &self.renderer, drawable, self.area.size) else {
            return Ok(());
        };
        self.window.gpu.check_for_a_reset()?;
        let (document, shown) = (&mut *self.document, self.picture.shown.as_ref().map(|shown| &shown.scene));
        let last_shader = shown.and_then(|shown| shown.shader.clone());
        match (&error, shown) {
            (DrawError::Gpu(GpuError::Shader(_)), _) if drawable.shader.is_some() => {
                // The last good one may be the one that has just failed, under a setting that it cannot take.
                document.scene.shader = last_shader.filter(|last| Some(last) != drawable.shader.as_ref());
                document.scene.settings.picture.style = shown.unwrap_or(drawable).settings.picture.style;
                document.shader_error = Some(error.to_string());
            }
            (_, Some(shown)) => {
                document.fall_back_to(shown.clone());
                document.messages.complain(&error);
            }
            (_, None) if document.scene.settings != Settings::default() => {
                // If the options are at fault, they must not cost the remembered look.
                let mut remembered = Settings::default();
                document.memory.look.apply(&mut remembered);
                remembered.explanation = document.scene.settings.explanation.clone();
                if remembered == document.scene.settings {
                    remembered = Settings::default();
                    document.notebook = Default::default();
                }
                document.scene.settings = remembered;
                document.messages.complain(&error);
            }
            (_, None) => return Err(error),
        }
        self.request_redraw();
        Ok(())
    }

    fn remember(&mut self) {
        let window = self.window.window();
        let is_ordinary = window.fullscreen().is_none() && !self.is_minimised;
        self.document
            .remember(is_ordinary.then(|| window.inner_size().to_logical::<u32>(window.scale_factor()).into()));
    }

    pub fn close(mut self) -> &'a mut Document {
        self.remember();
        self.document.finish_saving();
        self.document
    }
}
