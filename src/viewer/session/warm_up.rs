//! Readies the drawn styles while the window has nothing to do, so that the first switch to one is quick.
//!
//! The model is analysed for each on another thread. A tiny picture then compiles its shaders and makes its textures.

use std::time::{Duration, Instant};

use crate::gpu::Size;
use crate::render::Renderer;
use crate::scene::{PrepareError, Scene};
use crate::styles::Style;
use crate::viewer::job::Job;

const STYLES: [Style; 5] = [Style::Pencil, Style::Watercolor, Style::Hatch, Style::Lines, Style::Comic];
const SIZE: Size = Size::new(48, 48);
/// Compiling holds up any key, so it waits for a pause this long.
const PAUSE: Duration = Duration::from_millis(700);
const POLL: Duration = Duration::from_millis(100);
/// A larger model's analysis is too costly to do on a guess.
const MOST_TRIANGLES: usize = 300_000;

pub struct WarmUp {
    /// An index into [`STYLES`].
    next: usize,
    job: Option<Job<Scene, PrepareError>>,
    due: Instant,
}

impl WarmUp {
    pub fn new() -> Self {
        Self { next: 0, job: None, due: Instant::now() + PAUSE }
    }

    /// `None` once all are ready.
    pub fn due_at(&self) -> Option<Instant> {
        (self.next < STYLES.len()).then_some(self.due)
    }

    pub fn put_off(&mut self) {
        self.due = Instant::now() + PAUSE;
    }

    /// A fault is passed over. It shows when the user asks for that style.
    pub fn step(&mut self, renderer: &Renderer, scene: &Scene) {
        if self.due_at().is_none_or(|due| due > Instant::now()) {
            return;
        }
        if let Some(outcome) = Job::collect(&mut self.job, Duration::ZERO) {
            outcome.iter().for_each(|scene| drop(renderer.render(scene, SIZE, 1)));
            self.next += 1;
        } else if self.job.is_none() {
            let mut scene = scene.draft();
            (scene.settings.picture.style, scene.shader) = (STYLES[self.next], None);
            if scene.model.mesh.triangles.len() > MOST_TRIANGLES {
                self.next = STYLES.len();
                return;
            }
            self.job = Some(Job::start("Warming up", move |progress| scene.prepare(progress).map(|()| scene)));
        }
        self.due = Instant::now() + POLL;
    }
}
