//! The one light, which moves with the camera, and how an artist simplifies what it falls on.

use nalgebra::Vector3;

use crate::params::{Colour, choice, settings};

const USUAL_ELEVATION: f32 = 45.0;
pub const DRAWN_ELEVATION: f32 = 34.0;

settings! {
    pub struct Light: "light." {
        /// Degrees to the right of the camera.
        azimuth: f32 = -45.0, range -180..=180;
        /// Degrees above the camera. Auto is 45, or 34 in the styles that cast shadows, so that a face is not lost in them.
        elevation: Option<f32> = None, range -90..=90, usually USUAL_ELEVATION;
    }
}

impl Light {
    pub fn degrees_up(&self) -> f32 {
        self.elevation.unwrap_or(USUAL_ELEVATION)
    }

    /// The unit vector to the light.
    pub fn direction_view(&self) -> Vector3<f32> {
        let (azimuth, elevation) = (self.azimuth.to_radians(), self.degrees_up().to_radians());
        Vector3::new(azimuth.sin() * elevation.cos(), elevation.sin(), azimuth.cos() * elevation.cos())
    }
}

settings! {
    pub struct FormSettings: "form." {
        /// Ignore bumps smaller than this, in radii, so that light falls in clean shapes.
        smooth: f32 = 0.045, range 0..=0.12, classic 0.0;
        /// Let the model cast shadows on itself.
        shadows: bool = true, classic false;
        /// How far a dark model is lightened, so that its shading can be read.
        brighten: f32 = 1.0, range 0..=1, classic 0.0;
    }
}

choice! {
    pub enum Grounding: "ground" {
        Auto = "auto",
        On = "on",
        Off = "off",
    }
}

settings! {
    pub struct ToneSettings: "tone." {
        /// The accents in small grooves, such as those between teeth or curls.
        relief: f32 = 1.0, range 0..=2, classic 0.0;
        /// How much hollows are darkened.
        occlusion: f32 = 1.0, range 0..=2, classic 0.0;
        /// How much the model's dark colours count in a drawing of one colour.
        colours: f32 = 1.0, range 0..=2;
        /// A shadow where the model stands. Auto has one in the drawn and painted styles, unless there is no background.
        ground: Grounding = Grounding::Auto, classic Grounding::Off;
        /// The colour that the drawn styles give a model that has none, while surface.colour is auto.
        bare: Colour = Colour::hex(0xecdfc4);
    }
}
