//! An open window: carries out commands, and draws frames.

pub mod analysis;
mod exporting;
mod picture;
mod warm_up;

use std::io::Write;
use std::time::{Duration, Instant};

use nalgebra::Vector2;
use winit::event::WindowEvent;

use super::command::{Command, ScreenChange, Task};
use super::document::Document;
use super::input::state::{Event, Input};
use super::input::translate;
use super::job::{Activity, Job};
use super::overlay::{Overlay, Status};
use super::screen::Screen;
use crate::export::{Content, Export, Film, OutputFormat, PendingFile};
use crate::gpu::{GlWindow, GpuError, Rect, Size};
use crate::passes::{DrawError, DrawResult};
use crate::printable::printable;
use crate::render::Renderer;
use crate::scene::{Action, Navigation, Scene, Settings};
use crate::styles::Style;
use analysis::Analysis;
use exporting::Exporting;
use picture::Picture;
use warm_up::WarmUp;

/// Paces movement where there is no vsync to do it.
const SHORTEST_FRAME: Duration = Duration::from_millis(8);
/// With this set, every frame prints a line of JSON that counts the GL objects and errors.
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
    warm_up: WarmUp,
    /// The last style that the user was told is being drawn.
    announced: Option<Style>,
    renderer: Renderer,
    screen: Screen,
    window: GlWindow,
    /// The part of the window that the overlay leaves free.
    picture_size: Size,
    title: String,
    last_step: Instant,
    is_minimised: bool,
    /// And not just the warm-up.
    awaits_a_frame: bool,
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
            warm_up: WarmUp::new(),
            announced: None,
            renderer: Renderer::new(&window.gpu),
            screen: Screen::new(window.window()),
            window,
            picture_size: Size::new(1, 1),
            last_step: Instant::now(),
            is_minimised: false,
            awaits_a_frame: false,
            has_quit: false,
        })
    }

    pub fn title(scene: &Scene) -> String {
        let own = if scene.shader.is_some() { ", own shader" } else { "" };
        format!("{} - {}{own} - Meshink", printable(&scene.model.name), scene.settings.picture.style.row().name)
    }

    pub fn request_redraw(&self) {
        self.window.window().request_redraw();
    }

    fn is_working(&self) -> bool {
        self.analysis.job.is_some() || self.document.activity().is_some()
    }

    /// When [`Self::wake`] is next due.
    pub fn next_work_at(&mut self) -> Option<Instant> {
        let frame = self.next_frame_at();
        self.awaits_a_frame = frame.is_some();
        frame.or(self.warm_up.due_at().filter(|_| !self.is_minimised))
    }

    pub fn wake(&mut self) {
        if self.awaits_a_frame {
            self.request_redraw();
        } else {
            self.warm_up.step(&self.renderer, &self.document.scene);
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
            WindowEvent::RedrawRequested => return self.draw(),
            WindowEvent::CloseRequested => self.has_quit = true,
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
        self.warm_up.put_off();
        let ours = translate::translate(&event, self.picture_size).filter(|ours| !self.overlay.claims(ours));
        self.overlay.handle(&self.window, event, self.input.is_dragging());
        if let Some(ours) = ours {
            if matches!(ours, Event::KeyDown { .. } | Event::KeyUp { .. }) {
                // Keys count from press to release, however slow the frames are.
                self.step();
            }
            if let Some(command) = self.input.handle(ours, &self.document.scene) {
                self.carry_out(command);
            }
        }
        Ok(())
    }

    /// In pixels, right and down.
    pub fn handle_raw_motion(&mut self, [right, down]: [f32; 2]) {
        if self.screen.cursor_is_locked {
            let step = Vector2::new(right, -down).component_div(&Vector2::from(self.picture_size.to_f32()));
            self.carry_out(Navigation::Look(2.0 * step).into());
        }
    }

    fn carry_out(&mut self, command: Command) {
        let document = &mut *self.document;
        match command {
            Command::Act(action) => {
                if !document.scene.is_moving() && !self.input.is_holding_keys() {
                    // Whatever this sets going starts now, and not at the last frame.
                    self.last_step = Instant::now();
                }
                match document.scene.apply(&action, self.picture_size.aspect()) {
                    Ok(note) => note.into_iter().for_each(|note| document.messages.inform(note)),
                    Err(refusal) => document.messages.complain(&refusal),
                }
                // A slider's many steps can wait for a pause.
                if matches!(action, Action::Edit(_)) {
                    document.keep_notes();
                }
            }
            Command::Click(at) => {
                let action = document.click(at, self.picture_size.aspect());
                self.overlay.follow_click(&document.pointing, action.as_ref());
                action.into_iter().for_each(|action| self.carry_out(action.into()));
            }
            Command::Document(task) => document.carry_out(task),
            Command::Screen(change) => document.messages.inform(self.screen.apply(self.window.window(), &change)),
            Command::UseLook(built_in) => {
                let look = built_in.read();
                if let Some([width, height]) = look.start.window {
                    self.screen.apply(self.window.window(), &ScreenChange::Resize(Size::new(width, height)));
                }
                if look.start.workbench {
                    self.overlay.show_workbench();
                }
                document.use_look(look, &format!("Look: {}", built_in.name));
            }
            Command::ToggleOverlay => document.messages.inform(self.overlay.toggle()),
            Command::ToggleHelp => document.messages.inform(self.overlay.toggle_help()),
            Command::ShowOpenPage => document.messages.inform(self.overlay.show_open_page()),
            Command::SavePicture => self.save_picture(),
            Command::Export { export, name } => {
                let mut scene = document.scene.clone();
                let turns = |film: &Film| film.spin || scene.clip().is_none();
                if matches!(&export.content, Content::Animation(film) if turns(film))
                    || matches!(export.content, Content::Sprites(_))
                {
                    // A turn is framed afresh, and never crops.
                    scene.settings.camera.zoom = scene.settings.camera.zoom.min(1.0);
                }
                if scene.clip().is_some() && matches!(export.content, Content::Animation(_) | Content::Sprites(_)) {
                    // From the clip's start, wherever the timeline is.
                    scene.settings.common.general.time = 0.0;
                }
                self.exporting = Some(Exporting::start(export, name, scene, &self.renderer));
            }
            Command::CancelExport => {
                self.exporting.iter_mut().for_each(Exporting::cancel);
                document.messages.inform("Export cancelled");
            }
            Command::Complain(message) => document.messages.complain(&message),
            Command::Escape if self.screen.cursor_is_locked => self.screen.lock_cursor(self.window.window(), false),
            Command::Escape if self.overlay.close_dialog() => {}
            Command::Escape if document.pointing.let_go() => {}
            Command::Escape if document.scene.is_in_flight() => self.carry_out(Navigation::ToggleFly.into()),
            Command::Escape if self.exporting.is_some() => self.carry_out(Command::CancelExport),
            Command::Escape if self.overlay.take_unsaved_warning() => {
                document.messages.complain(&"The shader's text is not saved. Esc again quits.")
            }
            Command::Escape => self.has_quit = true,
        }
        if self.screen.cursor_is_locked && !self.document.scene.settings.camera.fly {
            self.screen.lock_cursor(self.window.window(), false);
        }
        self.request_redraw();
    }

    fn save_picture(&mut self) {
        let export = Export { format: OutputFormat::Png, size: self.picture_size, content: Content::Still };
        if !self.document.scene.is_prepared() && self.exporting.is_none() {
            // Waiting for the analysis here would freeze the window.
            return self.carry_out(Command::Export { export, name: self.document.file_name("png") });
        }
        let save = |file| export.save(&self.renderer, &self.document.scene, file, &Default::default());
        let saved = PendingFile::new_near(&self.document.file_name("png")).and_then(save);
        self.document.report_saved(saved);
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
        let size = self.window.begin_frame();
        self.is_minimised = size.is_none();
        let Some(size) = size else { return Ok(()) };
        self.step();
        self.document.poll();
        if let Some(saved) = self.exporting.as_mut().and_then(|exporting| exporting.serve(&self.renderer)) {
            self.document.report_saved(saved);
        }
        self.exporting.take_if(|exporting| exporting.job.is_none());
        // Wayland does not tell.
        self.document.scene.place_on_screen = self.window.window().inner_position().map_or([0; 2], Into::into);

        self.document.scene.height_px = self.picture_size.height;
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
        };
        let commands = self.overlay.lay_out(&self.window, size, self.document, status)?;
        self.picture_size = self.overlay.free_size();
        if !is_announcing {
            self.update_picture(&drawable)?;
        }
        if drawing.is_some() || self.document.scene.height_px != self.picture_size.height {
            self.request_redraw();
        }
        if let Some(shown) = &self.picture.shown {
            let place = Rect { y: (size.height - self.picture_size.height) as i32, ..self.picture_size.into() };
            self.renderer.present(&shown.scene, &shown.texture, place)?;
        }
        self.overlay.paint()?;
        self.window.present()?;
        commands.into_iter().for_each(|command| self.carry_out(command));

        let title = Self::title(&self.document.scene);
        if title != self.title {
            self.window.window().set_title(&title);
            self.title = title;
        }
        if self.next_frame_at().is_none() {
            self.remember();
        }
        if std::env::var_os(CENSUS_VARIABLE).is_some() {
            let is_busy = is_announcing || self.is_working() || self.document.next_poll_at().is_some();
            let is_moving = self.document.scene.is_moving();
            let report = serde_json::json!({ "busy": is_busy, "moving": is_moving, "gl": self.window.gpu.census() });
            writeln!(std::io::stdout(), "{report}").ok();
        }
        Ok(())
    }

    /// What cannot be drawn is reported, and undone.
    fn update_picture(&mut self, drawable: &Scene) -> DrawResult {
        let Err(error) = self.picture.update(&self.window.gpu, &self.renderer, drawable, self.picture_size) else {
            return Ok(());
        };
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

    pub fn close(mut self) {
        self.remember();
        self.document.finish_saving();
    }
}
