//! What the styles share: the frame they draw in, the surface, hair and spikes, outlines, filters and paper.

mod cached;
pub mod environment;
mod footprint;
pub mod form;
mod frame;
pub mod hair;
mod hair_roots;
pub mod hatching;
mod images;
pub mod kuwahara;
pub mod light;
mod lines;
pub mod outline;
pub mod overlays;
pub mod paper;
pub mod pattern;
mod resources;
mod shading;
mod shadow;
pub mod spikes;
pub mod surface;
mod tonal_maps;
pub mod user_shader;
pub mod wireframe;

pub use frame::{Canvas, Frame};
pub use images::Artwork;
pub use resources::Resources;
pub use shading::Shading;

use crate::camera::DeformSettings;
use crate::formats::ReadError;
use crate::gpu::GpuError;
use crate::lines::LineSettings;
use crate::params::{Colour, groups, settings};
use crate::textures::pattern::Pattern;

settings! {
    pub struct General: "" {
        /// Switch off all that goes beyond the published methods.
        classic: bool = false;
        /// The colour behind the model, and of the paper.
        background: Colour = Colour::hex(0xf7f3ea);
        /// Leave the background out.
        transparent: bool = false;
        /// Picks another pattern for all that is random.
        seed: u32 = 1, range 0..=1_000_000;
        /// The clock, in seconds, for wind and a swinging twist.
        time: f32 = 0.0, range 0..=100_000;
    }
}

groups! {
    /// The settings that apply in every style.
    pub struct Common {
        general: General,
        light: light::Light,
        surface: surface::SurfaceSettings,
        form: form::FormSettings,
        paper: paper::PaperSettings,
        lines: LineSettings,
 field: hatching::FieldSettings,
        pattern: Pattern,
        placing: pattern::Placing,
        deform: DeformSettings,
        environment: environment::EnvironmentSettings,
        hair: hair::HairSettings,
        spikes: spikes::SpikeSettings,
        wireframe: wireframe::WireframeSettings,
 overlay: overlays::OverlaySettings,
    }
}

impl Common {
    /// How far hair and spikes stand off the surface, for framing.
    pub fn reach(&self) -> f32 {
        self.hair.reach().max(self.spikes.reach())
    }
}

#[derive(Debug, thiserror::Error)]
pub enum DrawError {
    #[error(transparent)]
    Gpu(#[from] GpuError),
    #[error(transparent)]
    Image(#[from] ReadError),
    #[error("{wanted} {what} were asked for, and the limit is {limit}")]
    TooMany { what: &'static str, wanted: usize, limit: usize },
}

pub type DrawResult<T = ()> = Result<T, DrawError>;

#[cfg(test)]
mod tests;
