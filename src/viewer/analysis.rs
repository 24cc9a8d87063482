//! Works out what a style needs in the background, and says what to draw meanwhile.

use std::sync::Arc;
use std::time::Duration;

use super::jobs::Job;
use crate::scene::{Scene, Settings};
use crate::styles::Style;
use crate::textures::pattern::Kind;

/// Work this short is waited for, so that nothing flashes.
const PATIENCE: Duration = Duration::from_millis(80);

#[derive(Default)]
pub struct Analysis {
    pub job: Option<Job<()>>,
}

impl Analysis {
    /// The scene if it can be drawn now. If not, its model and camera in the last style shown, or else a plain one.
    pub fn drawable(&mut self, scene: &Scene, shown: Option<&Scene>) -> Scene {
        Job::collect(&mut self.job, Duration::ZERO);
        if self.job.is_none() && !scene.is_prepared() {
            let scene = scene.clone();
            self.job = Some(Job::start("Analysing the model", move |progress| scene.prepare(progress)));
            Job::collect(&mut self.job, PATIENCE);
        }
        let mut stand_in = scene.clone();
        if scene.is_prepared() {
            return stand_in;
        }
        let settings = &mut stand_in.settings;
        match shown.filter(|shown| Arc::ptr_eq(&shown.model, &scene.model) && shown.is_prepared()) {
            Some(shown) => *settings = Settings { camera: settings.camera.clone(), ..shown.settings.clone() },
            None => {
                let common = &mut settings.common;
                (settings.picture.style, common.pattern.kind) = (Style::Phong, Kind::None);
                (common.lines.show, common.overlay.directions, common.spikes.skin) = (false, false, false);
            }
        }
        stand_in
    }
}
