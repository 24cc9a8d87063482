//! The lighting stages (Žagar 2012), from the fixed pipeline to Phong shading. Each is one pass.

use super::{StylePlan, StyleSettings};
use crate::params::settings;
use crate::passes::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::shading::Shading;

settings! {
    pub struct LightingSettings: "lighting." {
        /// The light that reaches every surface.
        ambient: f32 = 0.36, range 0..=1;
        /// The strength of the light from the lamp.
        diffuse: f32 = 0.72, range 0..=2;
        /// The highlight of a material that has no stronger one of its own.
        specular: f32 = 0.22, range 0..=1;
        /// That highlight's exponent: the higher, the smaller.
        shininess: f32 = 32.0, range 1..=500;
    }
}

pub fn fixed(_: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    Ok(StylePlan::with_lit_growth(Shading::new("styles/fixed.frag").defining("VERTEX_LIGHT")))
}

pub fn gouraud(_: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    Ok(StylePlan::with_lit_growth(Shading::new("styles/gouraud.frag").defining("VERTEX_LIGHT")))
}

pub fn diffuse(_: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    Ok(StylePlan::with_lit_growth(Shading::new("styles/diffuse.frag")))
}

pub fn ambient(_: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    Ok(StylePlan::with_lit_growth(Shading::new("styles/ambient.frag")))
}

pub fn blinn(_: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    Ok(StylePlan::with_lit_growth(Shading::new("styles/blinn.frag")))
}

pub fn phong(_: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    Ok(StylePlan::with_lit_growth(Shading::new("styles/phong.frag")))
}

pub fn flat(_: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    Ok(StylePlan::of(Shading::new("styles/flat.frag")))
}
