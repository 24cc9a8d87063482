//! A model with its settings, and the actions that change them. No window.

mod action;
mod settings;

use std::sync::Arc;

pub use action::{Action, Axis, Growth};
pub use settings::{SPECS, Settings};

use crate::camera::{Subject, Up, View};
use crate::mesh::Model;

#[derive(Clone)]
pub struct Scene {
    pub model: Arc<Model>,
    pub settings: Settings,
    /// What the show-and-hide key brings back.
    pub growth: Growth,
    pub spinning: bool,
}

impl Scene {
    pub fn new(model: Model, settings: Settings) -> Self {
        let common = &settings.common;
        let growth = if common.spikes.show && !common.hair.show { Growth::Spikes } else { Growth::Hair };
        Self { model: Arc::new(model), settings, growth, spinning: false }
    }

    pub fn view(&self, aspect: f32) -> View {
        let settings = self.settings.in_effect();
        settings.camera.view(
            &Subject {
                hull: &self.model.hull,
                reach: settings.common.reach(),
                up: if self.model.is_z_up { Up::PlusZ } else { Up::PlusY },
            },
            aspect,
        )
    }

    /// Whether both give the same picture.
    pub fn looks_like(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.model, &other.model) && self.settings == other.settings
    }
}

#[cfg(test)]
mod tests;
