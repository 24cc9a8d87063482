//! The actions that change the choices for parts, and the notes and measures.

use super::Scene;
use crate::camera::NamedView;
use crate::geometry::{Bounds, Point};
use crate::limits;
use crate::markup::{BranchRule, Measure, Note, PartChoice, PartRule};

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    Part(PartRule),
    /// Takes back, for its parts, whatever kinds of thing this says.
    Retract(PartRule),
    Isolate(PartChoice),
    /// Makes ghosts of the rest.
    Highlight(PartChoice),
    FurAlone(PartChoice),
    ShowAll,
    Frame(PartChoice),
    AddNote(Note),
    Reword(usize, String),
    RemoveNote(usize),
    AddMeasure(Measure),
    RemoveMeasure(usize),
    Branch(BranchRule),
    Uncomb,
}

impl Edit {
    /// What is left is framed afresh.
    pub(super) fn reframes(&self) -> bool {
        matches!(self, Self::Isolate(_) | Self::ShowAll)
    }
}

impl Scene {
    /// Returns a note of what could not be done.
    pub(super) fn edit(&mut self, edit: &Edit, aspect: f32) -> Option<String> {
        let view = self.view(aspect);
        let explanation = &mut self.settings.explanation;
        explanation.fold_patterns();
        explanation.labels.notes |= matches!(edit, Edit::AddNote(_) | Edit::AddMeasure(_));
        let markup = explanation.markup_mut();
        if matches!(edit, Edit::Isolate(_) | Edit::Highlight(_) | Edit::ShowAll) {
            markup.edit_rules(|rule| *rule = PartRule { show: None, ghost: None, ..rule.clone() });
        }
        let shown = |choice| PartRule { show: Some(true), ..PartRule::of(choice) };
        let is_full = markup.notes.len().max(markup.measures.len()).max(markup.parts.len() + 1) >= limits::NOTES;
        match edit {
            Edit::Part(_) | Edit::AddNote(_) | Edit::AddMeasure(_) if is_full => {
                return Some(format!("The limit is {} of notes, of measures and of choices", limits::NOTES));
            }
            Edit::Part(rule) => markup.add_rule(rule.clone()),
            Edit::Retract(rule) => markup.retract(rule),
            Edit::Isolate(choice) => {
                markup.parts.extend([PartRule { show: Some(false), ..PartRule::matching("*") }, shown(choice)])
            }
            Edit::Highlight(choice) => {
                markup.parts.extend([PartRule { ghost: Some(true), ..PartRule::matching("*") }, shown(choice)])
            }
            Edit::FurAlone(choice) => {
                markup.edit_rules(|rule| rule.hair = None);
                markup.add_rule(PartRule { hair: Some(true), ..PartRule::of(choice) });
                self.settings.common.hair.show |= !self.settings.common.spikes.show;
                return None;
            }
            Edit::ShowAll => {}
            Edit::Uncomb => markup.combs.clear(),
            Edit::Frame(choice) => return self.frame_part(choice, aspect),
            Edit::AddNote(note) => markup.notes.push(note.clone()),
            Edit::Reword(index, text) => markup.notes.get_mut(*index)?.text.clone_from(text),
            Edit::RemoveNote(index) => _ = (*index < markup.notes.len()).then(|| markup.notes.remove(*index)),
            Edit::AddMeasure(measure) => markup.measures.push(measure.clone()),
            Edit::RemoveMeasure(index) => _ = (*index < markup.measures.len()).then(|| markup.measures.remove(*index)),
            Edit::Branch(rule) => markup.set_branch(rule.clone()),
        }
        if edit.reframes() {
            self.settings.camera.reframe();
        } else {
            // Framing makes room for labels, but the model must not move from under the pointer.
            self.keep_view(&view, aspect);
        }
        None
    }

    /// Some of the points of those parts, as they are drawn. None if they are hidden.
    pub fn points_of(&self, choice: &PartChoice) -> Vec<Point> {
        const MOST_TRIANGLES: usize = 5_000;
        let mut points = Vec::new();
        for model in std::iter::once(&*self.model).chain(self.model.ghost()) {
            let (mesh, is_chosen) = (self.settings.mesh_of(model), model.triangles_in(&model.names().chosen(choice)));
            let chosen: Vec<usize> = (0..is_chosen.len()).filter(|&triangle| is_chosen[triangle]).collect();
            let sample = chosen.iter().step_by(chosen.len().div_ceil(MOST_TRIANGLES).max(1));
            points.extend(sample.flat_map(|&triangle| mesh.corners(triangle)));
        }
        points
    }

    fn frame_part(&mut self, choice: &PartChoice, aspect: f32) -> Option<String> {
        /// Of the picture.
        const FILL: f32 = 0.7;
        self.settings.camera.view = NamedView::Free;
        let view = self.view(aspect);
        let points: Vec<Point> = self.points_of(choice).into_iter().map(|point| view.place(point)).collect();
        if points.is_empty() {
            return Some(format!("{} is hidden", choice.pattern));
        }
        let bounds = Bounds::of(&points);
        let (centre, half_size) = (bounds.centre().cast::<f32>(), bounds.size().cast::<f32>().xy() / 2.0);
        let camera = &mut self.settings.camera;
        camera.pan -= centre.xy().push(0.0);
        camera.zoom *= FILL * view.half_size_at((-bounds.max[2] as f32).max(0.05)).component_div(&half_size).min();
        None
    }
}
