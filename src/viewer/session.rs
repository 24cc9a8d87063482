//! An open window with its scene: carries out commands, and draws frames.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use winit::event::WindowEvent;
use winit::window::Fullscreen;

use super::analysis::Analysis;
use super::input::{Event, Input};
use super::jobs::Job;
use super::overlay::{Overlay, Status};
use super::picture::Picture;
use super::{Command, events};
use crate::export::{self, ExportError, Format, PendingFile};
use crate::gpu::{GlWindow, Size};
use crate::passes::Drawn;
use crate::printable::printable;
use crate::render::Renderer;
use crate::scene::Scene;

/// Paces movement where there is no vsync to do it.
const SHORTEST_FRAME: Duration = Duration::from_millis(8);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(60);
/// After a stall, movement goes on from where it was instead of jumping.
const LONGEST_STEP_SECONDS: f32 = 0.25;

pub struct Session {
    scene: Scene,
    input: Input,
    overlay: Overlay,
    analysis: Analysis,
    saving: Option<Job<Result<PathBuf, ExportError>>>,
    picture: Picture,
    renderer: Renderer,
    window: GlWindow,
    /// The part of the window that the overlay leaves free.
    picture_size: Size,
    title: String,
    last_step: Instant,
    is_minimised: bool,
    pub has_quit: bool,
}

impl Session {
    pub fn new(window: GlWindow, scene: Scene) -> Drawn<Self> {
        Ok(Self {
            title: Self::title(&scene),
            scene,
            input: Input::default(),
            overlay: Overlay::new(&window)?,
            analysis: Analysis::default(),
            saving: None,
            picture: Picture::default(),
            renderer: Renderer::new(&window.gpu),
            window,
            picture_size: Size::new(1, 1),
            last_step: Instant::now(),
            is_minimised: false,
            has_quit: false,
        })
    }

    pub fn title(scene: &Scene) -> String {
        format!("{} - {} - Meshink", printable(&scene.model.name), scene.settings.picture.style.row().name)
    }

    pub fn request_redraw(&self) {
        self.window.window().request_redraw();
    }

    /// `None` when there is nothing to do until the next event.
    pub fn next_frame_at(&self) -> Option<Instant> {
        let movement = self.is_moving().then(|| self.last_step + SHORTEST_FRAME);
        let work = (self.analysis.job.is_some() || self.saving.is_some()).then(|| self.last_step + PROGRESS_INTERVAL);
        let due = [movement, work, self.picture.refine_at(), self.overlay.next_frame_at()];
        due.into_iter().flatten().min().filter(|_| !self.is_minimised)
    }

    fn is_moving(&self) -> bool {
        self.scene.is_moving() || self.input.is_holding_keys()
    }

    pub fn handle(&mut self, event: WindowEvent) -> Drawn {
        match event {
            WindowEvent::RedrawRequested => return self.draw(),
            WindowEvent::CloseRequested => self.has_quit = true,
            WindowEvent::Resized(_) => self.request_redraw(),
            _ => {}
        }
        let ours = events::translate(&event, self.picture_size).filter(|ours| !self.overlay.claims(ours));
        self.overlay.handle(&self.window, event, self.input.is_dragging());
        if let Some(ours) = ours {
            if matches!(ours, Event::KeyDown { .. } | Event::KeyUp { .. }) {
                // Keys count from press to release, however slow the frames are.
                self.step();
            }
            if let Some(command) = self.input.handle(ours, &self.scene) {
                self.carry_out(command);
            }
        }
        Ok(())
    }

    fn carry_out(&mut self, command: Command) {
        match command {
            Command::Act(action) => {
                if let Some(note) = self.scene.apply(&action, self.picture_size.aspect()) {
                    self.overlay.notes.inform(note);
                }
            }
            Command::ToggleOverlay => self.overlay.toggle(),
            Command::ToggleHelp => self.overlay.toggle_help(),
            Command::ToggleFullScreen => {
                let window = self.window.window();
                let enter = window.fullscreen().is_none();
                window.set_fullscreen(enter.then_some(Fullscreen::Borderless(None)));
                self.overlay.notes.inform(if enter { "Full screen" } else { "Window" });
            }
            Command::SavePicture => self.save_picture(),
            Command::SaveAnalysed => {
                let (scene, name) = (self.scene.clone(), format!("{}.npr", export::file_stem(&self.scene.model.name)));
                let save =
                    move |progress: &_| export::save_analysed(&scene, PendingFile::new_near(name.as_ref())?, progress);
                self.saving = Some(Job::start("Saving the analysed model", save));
            }
            Command::Complain(message) => self.overlay.notes.complain(&message),
            Command::Escape => self.has_quit = !self.overlay.close_dialog(),
        }
        self.request_redraw();
    }

    fn save_picture(&mut self) {
        let style = self.scene.settings.picture.style.row().name;
        let name = PathBuf::from(format!("{}-{style}.png", export::file_stem(&self.scene.model.name)));
        let save =
            |file| export::save_picture(&self.renderer, &self.scene.settled(), self.picture_size, Format::Png, file);
        self.report_saved(PendingFile::new_near(&name).and_then(save));
    }

    fn report_saved(&mut self, saved: Result<PathBuf, ExportError>) {
        match saved {
            Ok(path) => self.overlay.notes.inform(format!("Saved {}", path.display())),
            Err(error) => self.overlay.notes.complain(&error),
        }
    }

    /// Moves on by the time since the last step.
    fn step(&mut self) {
        let seconds =
            std::mem::replace(&mut self.last_step, Instant::now()).elapsed().as_secs_f32().min(LONGEST_STEP_SECONDS);
        self.scene.advance(seconds);
        for action in self.input.advance(seconds) {
            self.carry_out(action.into());
        }
    }

    fn draw(&mut self) -> Drawn {
        let size = self.window.begin_frame();
        self.is_minimised = size.is_none();
        let Some(size) = size else { return Ok(()) };
        self.step();
        if let Some(saved) = Job::collect(&mut self.saving, Duration::ZERO) {
            self.report_saved(saved);
        }
        let drawable = self.analysis.drawable(&self.scene, self.picture.shown.as_ref().map(|shown| &shown.scene));
        let activity = self.saving.as_ref().map(Job::activity).or(self.analysis.job.as_ref().map(Job::activity));
        let status =
            Status { activity, frame_time: self.picture.frame_time, renderer_name: &self.window.gpu.renderer_name };
        for command in self.overlay.lay_out(&self.window, size, &self.scene, status)? {
            self.carry_out(command);
        }

        self.picture_size = self.overlay.free_size();
        let updated = self.picture.update(&self.window.gpu, &self.renderer, &drawable, self.picture_size);
        let Some(shown) = &self.picture.shown else { return updated };
        if let Err(error) = updated {
            // Back to what could be drawn.
            self.scene = shown.scene.clone();
            self.overlay.notes.complain(&error);
        }
        self.renderer.present(&self.scene, &shown.texture, self.picture_size.into())?;
        self.overlay.paint()?;
        self.window.present()?;

        let title = Self::title(&self.scene);
        if title != self.title {
            self.window.window().set_title(&title);
            self.title = title;
        }
        Ok(())
    }
}
