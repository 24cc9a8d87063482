//! Works out what a style needs in the background, and says what to draw meanwhile.

use std::sync::Arc;
use std::time::Duration;

use super::jobs::Job;
use crate::scene::Scene;
use crate::styles::Style;

/// Work this short is waited for, so that nothing flashes.
const PATIENCE: Duration = Duration::from_millis(80);

#[derive(Default)]
pub struct Analysis {
    pub job: Option<Job<()>>,
}

impl Analysis {
    /// The scene if it can be drawn now. If not, its model and camera in the last style shown, or else a plain one.
    pub fn drawable(&mut self, scene: &Scene, shown: Option<&Scene>) -> Scene {
        let needs = scene.settings.needs();
        Job::collect(&mut self.job, Duration::ZERO);
        if self.job.is_none() && !scene.model.is_prepared(needs) {
            let model = scene.model.clone();
            self.job = Some(Job::start("Analysing the model", move |progress| model.prepare(needs, progress)));
            Job::collect(&mut self.job, PATIENCE);
        }
        let mut stand_in = scene.clone();
        if scene.model.is_prepared(needs) {
            return stand_in;
        }
        let settings = &mut stand_in.settings;
        match shown
            .filter(|shown| Arc::ptr_eq(&shown.model, &scene.model) && shown.model.is_prepared(shown.settings.needs()))
        {
            Some(shown) => {
                (settings.picture, settings.common) = (shown.settings.picture.clone(), shown.settings.common.clone())
            }
            None => {
                (settings.picture.style, settings.common.lines.show, settings.common.overlay.directions) =
                    (Style::Phong, false, false)
            }
        }
        stand_in
    }
}
