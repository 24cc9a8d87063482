//! A model with its settings, and the actions that change them. No window.

mod action;
mod arranging;
pub mod borrowing;
pub mod built_in_looks;
mod combing;
mod detail;
mod disclosure;
mod editing;
mod flight;
mod in_view;
pub mod look;
mod look_files;
pub mod margins;
mod motion;
mod navigation;
pub mod page;
mod panels;
pub mod pins;
mod preparation;
pub mod relevance;
mod reverting;
mod sampling;
mod settings;
pub mod shader_files;
mod stance;
mod viewpoint;

use std::sync::Arc;

use nalgebra::Vector3;

use crate::asset::Clip;
use crate::camera::{StereoMode, View};
use crate::gpu::Size;
use crate::mesh::{Mesh, Model};
use crate::params::Colour;
use crate::passes::settings::fur::Layout;
use crate::passes::user_images::UserImages;
use crate::passes::user_shader::UserShader;
use crate::styles::{Style, TABLE};
use crate::textures::pattern::{Feature, Pattern, PatternKind};
use look::Look;
use motion::Swing;
use preparation::Levels;

pub use action::{Action, Axis, Growth};
pub use editing::Edit;
pub use in_view::Crop;
pub use navigation::Navigation;
pub use panels::Cell;
pub use preparation::{PrepareError, SubdivisionError};
pub use settings::{Picture, SPECS, Settings};

#[derive(Clone)]
pub struct Scene {
    /// What is drawn: one of `levels`.
    pub model: Arc<Model>,
    levels: Levels,
    pub settings: Settings,
    pub shader: Option<UserShader>,
    /// Those that the settings name, once [`Self::prepare`] has read them.
    pub images: UserImages,
    /// What the key for hair and spikes brings back.
    growth: Growth,
    /// And the key for stereo.
    stereo_mode: StereoMode,
    pub spinning: bool,
    /// Its clip.
    pub playing: bool,
    /// For which the drawing has been held.
    held_seconds: f32,
    swing: Option<Swing>,
    /// Of the picture's top left pixel, which decides whose rows are whose.
    pub place_on_screen: [i32; 2],
    /// Of the picture, which decides how finely a scan is drawn. 0 is for a draft.
    pub height_px: u32,
    /// In pixels. `None` follows the window, and a page comes before either.
    pub export_size: Option<Size>,
    /// Off where they are added to the picture as shapes.
    pub draws_annotations: bool,
    /// If it is one view of a sheet.
    pub cell: Option<Cell>,
    /// The picture's aspect, if the camera is to stay put when the model is next arranged.
    holds_view_at: Option<f32>,
    /// What the model turns about, in the file's space, if not its centre.
    pivot: Option<Vector3<f64>>,
}

impl Scene {
    pub fn new(model: impl Into<Arc<Model>>, settings: Settings) -> Self {
        let model = model.into();
        let (levels, growth, stereo_mode) = (Levels::new(model.clone()), Growth::Hair, StereoMode::Rows);
        Self {
            model,
            levels,
            settings,
            shader: None,
            images: UserImages::default(),
            growth,
            stereo_mode,
            spinning: false,
            playing: false,
            held_seconds: 0.0,
            swing: None,
            place_on_screen: [0; 2],
            height_px: u32::MAX,
            export_size: None,
            draws_annotations: true,
            cell: None,
            holds_view_at: None,
            pivot: None,
        }
    }

    /// Changes the model, and forgets a clip or morph target that the new one lacks.
    pub fn replace_model(&mut self, model: impl Into<Arc<Model>>) {
        self.model = model.into();
        self.levels = Levels::new(self.model.clone());
        self.holds_view_at = None;
        self.pivot = None;
        self.draws_annotations = true;
        self.settings.common.clip.suit(&self.model);
    }

    /// What is drawn: the model's surface in its pose.
    pub fn mesh(&self) -> Arc<Mesh> {
        self.settings.mesh_of(&self.model)
    }

    pub fn clip(&self) -> Option<&Clip> {
        self.settings.common.clip.of(&self.model)
    }

    /// Its camera is for its own arrangement of the model.
    pub fn use_look(&mut self, look: &Look) {
        look.apply(&mut self.settings);
        self.holds_view_at = None;
        self.shader = None;
        self.settle_view();
    }

    /// A shader that names a style is drawn in that style.
    pub fn use_shader(&mut self, mut shader: UserShader) {
        self.shader.iter().for_each(|older| shader.inherit(older));
        if let Some(row) = TABLE.iter().find(|row| shader.program.host.as_deref() == Some(row.name)) {
            self.settings.picture.style = row.style;
        }
        self.shader = Some(shader);
    }

    /// How far from a sample the passes read, in points, which tiles must overlap by.
    pub fn reach_points(&self) -> f32 {
        const FOR_USER_SHADERS: f32 = 16.0;
        let Settings { picture, common, styles, .. } = self.drawn_settings();
        let of_lines = common.lines.width + 3.0 * common.lines.tremor.max(self.settings.boiling_tremor()) + 2.0;
        picture.style.reach_points(&styles).max(of_lines).max(if self.shader.is_some() {
            FOR_USER_SHADERS
        } else {
            0.0
        })
    }

    pub fn view(&self, aspect: f32) -> View {
        let view = self.settings.in_effect().view_of(&self.model, aspect);
        self.view_in_flight(&view).unwrap_or(view)
    }

    /// The settings that the passes get: those in effect, with what the style or the model implies.
    pub fn drawn_settings(&self) -> Settings {
        let mut settings = self.settings.in_effect();
        if self.shader.as_ref().is_some_and(|shader| shader.program.host.is_none()) {
            // Nothing of the style is wanted, not even its lines.
            settings.picture.style = Style::Phong;
        }
        settings.camera.fly |= self.is_in_flight();
        settings.common.light = settings.light();
        // By a user's shader.
        let may_be_read = self.shader.is_some() && settings.has_study();
        let common = &mut settings.common;
        if !settings.picture.style.reads("tone.relief") && !may_be_read {
            common.tone.relief = 0.0;
        }
        settings.styles.prefer(common.surface.colour);
        if settings.picture.style.casts_shadows() && !common.general.classic {
            common.surface.colour.get_or_insert(common.tone.bare);
        }
        // Inside a model everything would be in shadow.
        common.form.shadows &= !settings.camera.fly;
        let has_bare_thorns = common.spikes.show && common.spikes.skin && common.spikes.roots == Layout::Spots;
        if settings.picture.style == Style::Cells {
            settings.styles.cells.choose_texture(common);
        } else if has_bare_thorns && common.pattern.kind == PatternKind::None && self.model.mesh.palette().is_colourless
        {
            common.pattern = Pattern {
                kind: PatternKind::Worley,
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
        if common.reach() > 0.0 {
            common.scale_growth(self.mesh().scale());
        }
        settings
    }

    /// How far the hair is from the direction in [`Self::drawn_settings`].
    pub fn hair_swing(&self) -> Vector3<f32> {
        self.swing.map_or_else(Vector3::zeros, |swing| swing.shown - swing.captured)
    }

    /// Whether both give the same picture.
    pub fn looks_like(&self, other: &Self) -> bool {
        let is_in_phase = !self.settings.stereo.mode.is_interlaced() || self.place_on_screen == other.place_on_screen;
        Arc::ptr_eq(&self.model, &other.model)
            && (&self.settings, &self.shader, self.swing) == (&other.settings, &other.shader, other.swing)
            && self.draws_annotations == other.draws_annotations
            && is_in_phase
    }
}

#[cfg(test)]
mod tests;
