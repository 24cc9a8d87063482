//! Prepares the scene in the background, and says what to draw meanwhile.

use std::sync::Arc;
use std::time::Duration;

use crate::scene::{PrepareError, Scene, Settings};
use crate::viewer::document::Document;
use crate::viewer::job::{Fault, Job};

/// Work this short is waited for, so that nothing flashes.
const PATIENCE: Duration = Duration::from_millis(80);

#[derive(Default)]
pub struct Analysis {
    pub job: Option<Job<Scene, PrepareError>>,
}

impl Analysis {
    /// The document's scene if it can be drawn now. If not, its model and camera in the last style shown, or a plain one.
    pub fn drawable(&mut self, document: &mut Document, shown: Option<&Scene>) -> Scene {
        document.scene.choose_level();
        self.collect(document, shown, Duration::ZERO);
        let is_ready = |scene: &Scene| scene.is_prepared() && (!scene.has_a_draft() || scene.draft().is_prepared());
        if self.job.is_none() && !is_ready(&document.scene) {
            let mut scene = document.scene.clone();
            let label = if scene.needs_subdividing() { "Subdividing" } else { "Analysing the model" };
            self.job = Some(Job::start(label, move |progress| {
                if scene.has_a_draft() {
                    scene.draft().prepare(progress)?;
                }
                scene.prepare(progress).map(|()| scene)
            }));
            self.collect(document, shown, PATIENCE);
        }
        if is_ready(&document.scene) {
            // Whatever is still running is no longer wanted.
            self.job = None;
            return document.scene.clone();
        }
        let draft = document.scene.draft();
        let mut lagging = draft.clone();
        lagging.arrange_as_drawn();
        [draft.clone(), lagging].into_iter().find(Scene::is_prepared).unwrap_or_else(|| stand_in(&draft, shown))
    }

    fn collect(&mut self, document: &mut Document, shown: Option<&Scene>, patience: Duration) {
        let Some(outcome) = Job::collect(&mut self.job, patience) else { return };
        match outcome {
            Ok(prepared) => document.scene.adopt_prepared(prepared),
            // Either way the scene then asks for less, so that the same work is not started again.
            Err(fault) => {
                document.messages.complain(&fault);
                match fault {
                    Fault::Refused(refusal) => document.scene.do_without(&refusal),
                    Fault::Panicked { .. } => document.fall_back_to(stand_in(&document.scene, shown)),
                }
            }
        }
    }
}

/// The scene's model and camera, with settings that need no preparing.
fn stand_in(scene: &Scene, shown: Option<&Scene>) -> Scene {
    let mut stand_in = scene.clone();
    match shown.filter(|shown| Arc::ptr_eq(&shown.model, &scene.model) && shown.is_prepared()) {
        Some(shown) => {
            stand_in.settings = Settings { camera: scene.settings.camera.clone(), ..shown.settings.clone() };
            stand_in.settings.common.clip = scene.settings.common.clip.clone();
            stand_in.settings.common.general.time = scene.settings.common.general.time;
            stand_in.shader.clone_from(&shown.shader);
            stand_in.images.clone_from(&shown.images);
        }
        None => stand_in.make_plain(),
    }
    stand_in
}
