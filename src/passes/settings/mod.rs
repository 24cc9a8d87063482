//! The settings that apply in every style.

pub mod fur;
pub mod general;
pub mod light;
pub mod media;
pub mod pattern;
pub mod surface;

use crate::camera::DeformSettings;
use crate::lines::{LineSettings, LineStyle};
use crate::mesh::motion::ClipSettings;
use crate::params::groups;
use crate::textures::pattern::{Pattern, PatternKind};
use pattern::{Colouring, PatternKey};

groups! {
    pub struct Common {
        general: general::General,
        clip: ClipSettings,
        film: general::FilmSettings,
        light: light::Light,
        surface: surface::SurfaceSettings,
        form: light::FormSettings,
        tone: light::ToneSettings,
        paper: media::PaperSettings,
        lines: LineSettings,
        field: media::FieldSettings,
        pattern: Pattern,
        placing: pattern::Placing,
        deform: DeformSettings,
        environment: media::EnvironmentSettings,
        hair: fur::HairSettings,
        spikes: fur::SpikeSettings,
        wireframe: surface::WireframeSettings,
        overlay: surface::OverlaySettings,
        accent: surface::AccentSettings,
    }
}

impl Common {
    /// How far hair and spikes stand off the surface, for framing.
    pub fn reach(&self) -> f32 {
        self.hair.reach().max(self.spikes.reach())
    }

    pub fn line_style<'a>(&self, settings: &'a LineSettings) -> LineStyle<'a> {
        /// More than the `seed` setting can be.
        const SEEDS: u32 = 1 << 20;
        LineStyle {
            settings,
            detail: self.general.detail,
            shades_relief: self.tone.relief > 0.0,
            light_view: self.light.direction_view(),
            seed: self.general.seed + SEEDS * self.tracing(),
        }
    }

    /// Which of a few tracings of the drawing is shown, when the line boils.
    pub fn tracing(&self) -> u32 {
        const TRACINGS: u32 = 5;
        /// A frame at the very moment of a change must not round to before it.
        const MARGIN: f32 = 1e-3;
        (self.general.time * self.film.boil + MARGIN) as u32 % TRACINGS
    }

    /// For a mesh on which one radius of the rest pose has this length.
    pub fn scale_growth(&mut self, scale: f32) {
        for size in [&mut self.hair.length, &mut self.hair.width, &mut self.spikes.length, &mut self.spikes.width] {
            *size *= scale;
        }
    }

    pub fn colouring(&self) -> Colouring {
        Colouring { pattern: self.pattern_key(), placing: self.placing.clone(), plain: self.surface.plain_colour() }
    }

    pub fn pattern_key(&self) -> Option<PatternKey> {
        (self.pattern.kind != PatternKind::None)
            .then(|| PatternKey { pattern: self.pattern.clone(), seed: self.general.seed })
    }
}
