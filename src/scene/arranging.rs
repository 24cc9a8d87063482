//! Changing from one arrangement of the model to another, and readying what is drawn over it.

use std::sync::Arc;

use super::Scene;
use crate::mesh::arrange::ArrangeError;
use crate::mesh::vessels::VesselError::{NoTube, UnknownBranch};
use crate::mesh::{Model, Needs, Normalising};
use crate::progress::Progress;

impl Scene {
    pub fn is_annotated(&self) -> bool {
        self.draws_annotations && self.settings.explanation.has_annotations()
    }

    pub(super) fn needs(&self) -> Needs {
        let needs = self.drawn_settings().needs();
        Needs { bvh: needs.bvh || self.is_annotated(), ..needs }
    }

    /// The other models that annotations are drawn from, and what they ask of those.
    fn needs_of_annotations(&self) -> impl Iterator<Item = (&Model, Needs)> {
        let rays = Needs { bvh: true, ..Needs::default() };
        let lines = Needs { outline: true, lines: Some(self.settings.ghost_lines().wanted_features()), ..rays };
        let markup = &self.settings.explanation.markup;
        let whole = (!markup.notes.is_empty() || !markup.measures.is_empty()).then_some((self.model.whole(), rays));
        self.model.ghost().map(|ghost| (ghost, lines)).into_iter().chain(whole)
    }

    pub(super) fn has_its_annotations(&self) -> bool {
        let has_its_vessels = || self.model.known_vessels().is_some() && self.check_vessels().is_ok();
        !self.is_annotated()
            || self.needs_of_annotations().all(|(model, needs)| model.mesh.is_prepared(needs))
                && (!self.settings.explanation.needs_vessels() || has_its_vessels())
    }

    pub(super) fn prepare_annotations(&self, progress: &Progress) -> Result<(), ArrangeError> {
        self.needs_of_annotations().for_each(|(model, needs)| model.mesh.prepare(needs, progress));
        if self.settings.explanation.needs_vessels() { self.check_vessels() } else { Ok(()) }
    }

    fn check_vessels(&self) -> Result<(), ArrangeError> {
        let explanation = &self.settings.explanation;
        self.model.vessels()?;
        for name in [&explanation.vessels.plot, &explanation.vessels.fly].into_iter().filter(|name| !name.is_empty()) {
            self.model.branch_named(name, &explanation.markup.branches)?;
        }
        Ok(())
    }

    /// Takes the settings back to those of the model that is drawn now.
    pub fn arrange_as_drawn(&mut self) {
        let drawn = self.model.arranged.as_ref().map(|arranged| arranged.explanation.clone());
        self.settings.explanation.arrange_like(&drawn.unwrap_or_default());
    }

    pub(super) fn give_up_arranging(&mut self, fault: &ArrangeError) {
        let explanation = &mut self.settings.explanation;
        match fault {
            ArrangeError::NothingLeft(_) => self.arrange_as_drawn(),
            ArrangeError::Vessels(NoTube(_)) => explanation.forget_vessels(),
            ArrangeError::Vessels(UnknownBranch { .. }) => {
                explanation.vessels.plot.clear();
                explanation.vessels.fly.clear();
            }
        }
    }

    /// From the file to the space of what is drawn.
    pub fn normalising(&self) -> Normalising {
        let at_rest = self.model.normalising;
        self.mesh().posing.as_ref().map_or(at_rest, |posing| at_rest.after(posing.root))
    }

    /// Each arrangement is framed by what is left, so hiding a part or moving a plane would make the rest jump.
    pub(super) fn switch_to(&mut self, model: Arc<Model>) {
        let explosion = |model: &Model| model.arranged.as_ref().map_or(0.0, |arranged| arranged.arrangement.explode);
        let is_rearranged = !Arc::ptr_eq(&model, &self.model) && std::ptr::eq(model.whole(), self.model.whole());
        let is_free = !self.settings.camera.view.has_panels() && !self.is_in_flight();
        let aspect =
            self.holds_view_at.filter(|_| is_rearranged && is_free && explosion(&model) == explosion(&self.model));
        let before = aspect.map(|aspect| (self.view(aspect), self.normalising()));
        self.model = model;
        if let Some((aspect, (mut view, old))) = aspect.zip(before) {
            let new = self.normalising();
            let scale = (old.radius / new.radius) as f32;
            view.model_to_view.translation.vector = (view.model_to_view * old.to_model(new.centre)).coords * scale;
            view.half_size *= if view.ortho { scale } else { 1.0 };
            self.keep_view(&view, aspect);
            self.settings.clamp();
        }
    }
}
