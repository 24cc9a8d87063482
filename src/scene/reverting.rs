//! Going back: to the defaults, or to before a change.

use super::{SPECS, Scene, Settings};
use crate::camera::NamedView;
use crate::params::Table;

impl Scene {
    /// Returns a note.
    pub(super) fn reset(&mut self) -> String {
        let before = std::mem::take(&mut self.settings);
        self.settings.explanation.markup = before.explanation.markup;
        self.settings.explanation.markup_mut().reset();
        self.settings.camera.view = NamedView::Auto;
        self.shader = None;
        self.export_size = None;
        self.spinning = false;
        self.playing = false;
        "Everything is reset but your notes. Ctrl+Z brings it back".into()
    }

    /// Gives the settings in which `from` and `to` differ the values of `to`. The rest have moved on by themselves, as
    /// a spin or a clip does, and stay.
    pub fn revert(&mut self, from: &Settings, to: &Settings, aspect: f32) {
        for spec in SPECS.iter() {
            if let Some(value) = to.get(spec.key).filter(|value| from.get(spec.key).as_ref() != Some(value)) {
                self.settings.put(spec.key, &value);
            }
        }
        if from.explanation.markup != to.explanation.markup {
            self.settings.explanation.markup = to.explanation.markup.clone();
        }
        if from.explanation.arrangement() != to.explanation.arrangement() {
            // A camera that changed with the parts is right for them as it is.
            self.holds_view_at = (from.camera == to.camera).then_some(aspect);
            if self.holds_view_at.is_none() {
                self.settings.camera = to.camera.clone();
            }
        }
        self.swing = None;
        self.choose_level();
    }
}
