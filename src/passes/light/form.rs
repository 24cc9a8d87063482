//! How an artist sees the model before drawing it: simplified, readable, and casting shadows.

use crate::geometry::{Vector, ease, mix};
use crate::mesh::Mesh;
use crate::passes::frame::Frame;
use crate::passes::settings::light::FormSettings;
use crate::passes::shading::Shading;

/// The mean grey that a darker model is raised to.
const READABLE: f32 = 0.52;
/// A darker model counts as this, or its noise would be raised to a colour.
const DARKEST: f32 = 0.04;

/// Shading with `form.smooth` and `form.brighten` applied, and with the picture's shadow map if it has one.
pub fn simplified(frame: &Frame, fragment: &'static str) -> Shading {
    let form = &frame.settings.form;
    let mut shading = Shading::new(fragment);
    shading.smoothing = form.smooth;
    if form.smooth > 0.0 {
        shading = shading.defining("SIMPLIFIED");
    }
    if let Some(map) = &frame.prepared.shadow_map {
        shading = shading
            .sampling("u_shadow_map", map.texture.clone())
            .setting("u_view_to_shadow", map.from_view)
            .setting("u_shadow_texel", 1.0 / map.texture.size.width as f32);
    }
    if frame.prepared.study.is_some() && frame.settings.tone.relief > 0.0 {
        shading.has_relief = true;
        shading = shading.defining("RELIEF");
    }
    // Compiled in, since most scans and parts are both, and need much less of `glsl/lib/tone.glsl`.
    if frame.mesh.palette().is_even {
        shading = shading.defining("MODEL_IS_EVEN");
    }
    if frame.mesh.materials.iter().all(|material| material.gloss.strength == 0.0 && material.maps.roughness.is_none()) {
        shading = shading.defining("MODEL_IS_MATT");
    }
    shading =
        shading.setting("u_paper_grey", paper_grey(frame.mesh, form)).setting("u_markedness", markedness(frame.mesh));
    shading = shading.setting("u_terminator_shift", frame.prepared.terminator_shift);
    match Exposure::of(frame.mesh, form) {
        Exposure::AS_IT_IS => shading,
        Exposure { gain, exponent } => {
            shading.defining("BRIGHTEN").setting("u_gain", gain).setting("u_brightening", exponent)
        }
    }
}

/// How a dark model's colours are raised, as `glsl/lib/surface.glsl` does it.
#[derive(Clone, Copy, PartialEq)]
pub struct Exposure {
    /// For a model with no lights at all, such as one with a dim lamp baked in. It keeps hues and contrasts.
    gain: f32,
    /// Under 1. It opens the shadows, and leaves the lights.
    exponent: f32,
}

impl Exposure {
    const AS_IT_IS: Self = Self { gain: 1.0, exponent: 1.0 };

    pub fn of(mesh: &Mesh, form: &FormSettings) -> Self {
        /// The lightest grey of a model that gets all the gain, and of one that gets none.
        const DIM: [f32; 2] = [0.3, 0.45];
        const WELL_LIT: f32 = 0.66;
        const MOST_GAIN: f32 = 9.0;
        let palette = mesh.palette();
        let odds = |grey: f32| grey / (1.0 - grey);
        // One dark colour all over was chosen, and is no fault of the light.
        let dimness = if palette.is_even { 0.0 } else { ease(DIM[1], DIM[0], palette.lightest) };
        let full_gain = (odds(WELL_LIT) / odds(palette.lightest)).clamp(1.0, MOST_GAIN);
        let gained = Self { gain: mix(1.0, full_gain, dimness * form.brighten), exponent: 1.0 };
        let wanted = mix(READABLE, WELL_LIT, dimness);
        let lightness = gained.of_grey(palette.lightness.max(DARKEST)).min(wanted);
        Self { exponent: mix(1.0, wanted.ln() / lightness.ln(), form.brighten), ..gained }
    }

    pub fn of_colour(self, colour: Vector) -> Vector {
        let scale = self.gain / (1.0 + (self.gain - 1.0) * colour.max());
        colour.map(|channel| (channel * scale).powf(self.exponent))
    }

    fn of_grey(self, grey: f32) -> f32 {
        self.of_colour(Vector::repeat(grey)).x
    }
}

/// The grey that a drawing in one colour leaves as bare paper, after brightening. It exposes for the subject.
pub fn paper_grey(mesh: &Mesh, form: &FormSettings) -> f32 {
    const DARKEST_PAPER: f32 = 0.35;
    let lightest = Exposure::of(mesh, form).of_grey(mesh.palette().lightest);
    mix(1.0, lightest.max(DARKEST_PAPER), form.brighten)
}

/// 1 for a model so light that its dark colours are markings, to be drawn dark. 0 where they are masses.
pub fn markedness(mesh: &Mesh) -> f32 {
    const LIGHTNESSES: [f32; 2] = [0.58, 0.72];
    ease(LIGHTNESSES[0], LIGHTNESSES[1], mesh.palette().lightness)
}
