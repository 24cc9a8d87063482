//! A model with its settings, and the actions that change them. No window.

mod action;
mod motion;
mod settings;

use std::sync::Arc;

use nalgebra::Vector3;

pub use action::{Action, Axis, Growth};
use motion::Swing;
pub use settings::{SPECS, Settings};

use crate::camera::{Subject, Up, View};
use crate::mesh::Model;
use crate::params::Colour;
use crate::passes::spikes::Layout;
use crate::progress::Progress;
use crate::styles::Style;
use crate::textures::pattern::{Feature, Kind, Pattern};

#[derive(Clone)]
pub struct Scene {
    pub model: Arc<Model>,
    pub settings: Settings,
    /// What the show-and-hide key brings back.
    pub growth: Growth,
    pub spinning: bool,
    swing: Option<Swing>,
}

impl Scene {
    pub fn new(model: Model, settings: Settings) -> Self {
        let common = &settings.common;
        let growth = if common.spikes.show && !common.hair.show { Growth::Spikes } else { Growth::Hair };
        Self { model: Arc::new(model), settings, growth, spinning: false, swing: None }
    }

    pub fn view(&self, aspect: f32) -> View {
        let Settings { camera, common, .. } = self.settings.in_effect();
        let up = if self.model.is_z_up { Up::PlusZ } else { Up::PlusY };
        camera.view(
            &Subject {
                hull: &self.model.hull,
                reach: common.reach(),
                up,
                deform: &common.deform,
                seconds: common.general.time,
            },
            aspect,
        )
    }

    /// The settings that the passes get: those in effect, with what the style or the model implies.
    pub fn drawn_settings(&self) -> Settings {
        let mut settings = self.settings.in_effect();
        let common = &mut settings.common;
        let has_bare_thorns = common.spikes.show && common.spikes.skin && common.spikes.roots == Layout::Spots;
        if settings.picture.style == Style::Cells {
            settings.styles.cells.choose_texture(common);
        } else if has_bare_thorns && common.pattern.kind == Kind::None && self.model.palette().is_colourless {
            common.pattern = Pattern {
                kind: Kind::Worley,
                feature: Feature::Walls,
                root: true,
                cells: 20,
                low: Colour::hex(0x404040),
                ..Pattern::default()
            };
        }
        if let Some(swing) = self.swing {
            common.hair.direction = swing.captured;
        }
        settings
    }

    /// How far the hair is from the direction in [`Self::drawn_settings`].
    pub fn hair_swing(&self) -> Vector3<f32> {
        self.swing.map_or_else(Vector3::zeros, |swing| swing.shown - swing.captured)
    }

    /// Whether all that is slow has been worked out.
    pub fn is_prepared(&self) -> bool {
        let pattern = self.drawn_settings().common.pattern_key();
        self.model.is_prepared(self.settings.needs()) && pattern.is_none_or(|key| key.ready_image().is_some())
    }

    pub fn prepare(&self, progress: &Progress) {
        self.model.prepare(self.settings.needs(), progress);
        self.drawn_settings().common.pattern_key().map(|key| key.image());
    }

    /// Whether both give the same picture.
    pub fn looks_like(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.model, &other.model) && self.settings == other.settings && self.swing == other.swing
    }
}

#[cfg(test)]
mod tests;
