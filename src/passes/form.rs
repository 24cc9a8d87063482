//! How an artist sees the model before drawing it: simplified, readable, and casting shadows.

use super::{DrawResult, Frame, Shading};
use crate::params::settings;

settings! {
    pub struct FormSettings: "form." {
        /// Ignore bumps smaller than this, in radii, so that light falls in clean shapes.
        smooth: f32 = 0.035, range 0..=0.12, classic 0.0;
        /// Let the model cast shadows on itself.
        shadows: bool = true, classic false;
        /// How far a dark model is lightened, so that its shading can be read.
        brighten: f32 = 1.0, range 0..=1, classic 0.0;
    }
}

/// The mean grey that a darker model is raised to.
const READABLE: f32 = 0.42;

impl Frame<'_> {
    /// Shading with `form.smooth` and `form.brighten` applied.
    pub fn simplified(&self, fragment: &'static str) -> Shading {
        let form = &self.settings.form;
        let mut shading = Shading::new(fragment);
        shading.smoothing = form.smooth;
        let lightness = self.model.mesh.palette().lightness.max(0.04);
        if lightness >= READABLE || form.brighten == 0.0 {
            return shading;
        }
        let exponent = READABLE.ln() / lightness.ln();
        shading.defining("BRIGHTEN").setting("u_brightening", 1.0 + form.brighten * (exponent - 1.0))
    }

    /// As [`Self::simplified`], and ready for `glsl/lib/shadow.glsl`.
    pub fn simplified_and_shadowed(&self, fragment: &'static str) -> DrawResult<Shading> {
        let shading = self.simplified(fragment);
        if self.settings.form.shadows { self.cast_shadows(shading) } else { Ok(shading) }
    }
}
