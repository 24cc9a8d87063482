//! How an artist sees the model before drawing it: simplified, readable, and casting shadows.

use crate::geometry::{ease, mix};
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
    shading = shading
        .setting("u_paper_grey", paper_grey(frame.mesh, form))
        .setting("u_markedness", markedness(frame.mesh))
        .setting("u_is_even", frame.mesh.palette().is_even);
    match brightening(frame.mesh, form) {
        Some(exponent) => shading.defining("BRIGHTEN").setting("u_brightening", exponent),
        None => shading,
    }
}

/// The power that a dark model's colours are raised to.
pub fn brightening(mesh: &Mesh, form: &FormSettings) -> Option<f32> {
    let lightness = mesh.palette().lightness.max(DARKEST);
    (lightness < READABLE && form.brighten > 0.0).then(|| 1.0 + form.brighten * (READABLE.ln() / lightness.ln() - 1.0))
}

/// The grey that a drawing in one colour leaves as bare paper, after brightening. It exposes for the subject.
pub fn paper_grey(mesh: &Mesh, form: &FormSettings) -> f32 {
    const DARKEST_PAPER: f32 = 0.35;
    let palette = mesh.palette();
    let lightest = palette.lightest.powf(brightening(mesh, form).unwrap_or(1.0));
    mix(1.0, lightest.max(DARKEST_PAPER), form.brighten)
}

/// 1 for a model so light that its dark colours are markings, to be drawn dark. 0 where they are masses.
pub fn markedness(mesh: &Mesh) -> f32 {
    const LIGHTNESSES: [f32; 2] = [0.58, 0.72];
    ease(LIGHTNESSES[0], LIGHTNESSES[1], mesh.palette().lightness)
}
