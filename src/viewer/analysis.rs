//! Prepares the scene in the background, and says what to draw meanwhile.

use std::sync::Arc;
use std::time::Duration;

use super::Desk;
use super::jobs::Job;
use crate::scene::{Scene, Settings, SubdivisionError};
use crate::styles::Style;
use crate::textures::pattern::Kind;

/// Work this short is waited for, so that nothing flashes.
const PATIENCE: Duration = Duration::from_millis(80);

#[derive(Default)]
pub struct Analysis {
    pub job: Option<Job<Result<Scene, SubdivisionError>>>,
}

impl Analysis {
    /// The desk's scene if it can be drawn now. If not, its model and camera in the last style shown, or a plain one.
    pub fn drawable(&mut self, desk: &mut Desk, shown: Option<&Scene>) -> Scene {
        desk.scene.choose_level();
        self.collect(desk, Duration::ZERO);
        if self.job.is_none() && !desk.scene.is_prepared() {
            let mut scene = desk.scene.clone();
            let label = if scene.has_its_level() { "Analysing the model" } else { "Subdividing" };
            self.job = Some(Job::start(label, move |progress| scene.prepare(progress).map(|()| scene)));
            self.collect(desk, PATIENCE);
        }
        let mut stand_in = desk.scene.clone();
        if stand_in.is_prepared() {
            // Whatever is still running is no longer wanted.
            self.job = None;
            return stand_in;
        }
        let settings = &mut stand_in.settings;
        match shown.filter(|shown| Arc::ptr_eq(&shown.model, &desk.scene.model) && shown.is_prepared()) {
            Some(shown) => {
                *settings = Settings { camera: settings.camera.clone(), ..shown.settings.clone() };
                stand_in.shader.clone_from(&shown.shader);
            }
            None => {
                let common = &mut settings.common;
                (settings.picture.style, common.pattern.kind, stand_in.shader) = (Style::Phong, Kind::None, None);
                (common.lines.show, common.overlay.directions, common.spikes.skin) = (false, false, false);
            }
        }
        stand_in
    }

    fn collect(&mut self, desk: &mut Desk, patience: Duration) {
        match Job::collect(&mut self.job, patience) {
            Some(Ok(prepared)) => desk.scene.adopt_levels(prepared),
            Some(Err(refusal)) => {
                desk.notes.complain(&refusal);
                desk.scene.settings.subdivide.levels = 0;
                desk.scene.choose_level();
            }
            None => {}
        }
    }
}
