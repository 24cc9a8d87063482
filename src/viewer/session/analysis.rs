//! Prepares the scene in the background, and says what to draw meanwhile.

use std::sync::Arc;
use std::time::Duration;

use crate::scene::{Scene, Settings, SubdivisionError};
use crate::styles::Style;
use crate::textures::pattern::PatternKind;
use crate::viewer::document::Document;
use crate::viewer::job::Job;

/// Work this short is waited for, so that nothing flashes.
const PATIENCE: Duration = Duration::from_millis(80);

#[derive(Default)]
pub struct Analysis {
    pub job: Option<Job<Result<Scene, SubdivisionError>>>,
}

impl Analysis {
    /// The document's scene if it can be drawn now. If not, its model and camera in the last style shown, or a plain one.
    pub fn drawable(&mut self, document: &mut Document, shown: Option<&Scene>) -> Scene {
        document.scene.choose_level();
        self.collect(document, Duration::ZERO);
        if self.job.is_none() && !document.scene.is_prepared() {
            let mut scene = document.scene.clone();
            let label = if scene.has_its_level() { "Analysing the model" } else { "Subdividing" };
            self.job = Some(Job::start(label, move |progress| scene.prepare(progress).map(|()| scene)));
            self.collect(document, PATIENCE);
        }
        let mut stand_in = document.scene.clone();
        if stand_in.is_prepared() {
            // Whatever is still running is no longer wanted.
            self.job = None;
            return stand_in;
        }
        let settings = &mut stand_in.settings;
        match shown.filter(|shown| Arc::ptr_eq(&shown.model, &document.scene.model) && shown.is_prepared()) {
            Some(shown) => {
                *settings = Settings { camera: settings.camera.clone(), ..shown.settings.clone() };
                stand_in.shader.clone_from(&shown.shader);
            }
            None => {
                let common = &mut settings.common;
                (settings.picture.style, common.pattern.kind, stand_in.shader) =
                    (Style::Phong, PatternKind::None, None);
                (common.lines.show, common.overlay.directions, common.spikes.skin) = (false, false, false);
            }
        }
        stand_in
    }

    fn collect(&mut self, document: &mut Document, patience: Duration) {
        match Job::collect(&mut self.job, patience) {
            Some(Ok(prepared)) => document.scene.adopt_levels(prepared),
            Some(Err(refusal)) => {
                document.messages.complain(&refusal);
                document.scene.settings.subdivide.levels = 0;
                document.scene.choose_level();
            }
            None => {}
        }
    }
}
