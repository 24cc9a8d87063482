//! The lighting stages (Žagar 2012), from the fixed pipeline to Phong shading. Each is one pass.

use super::StyleSettings;
use crate::params::settings;
use crate::passes::{Canvas, DrawResult, Frame, Shading};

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

pub fn fixed(frame: &Frame, _: &StyleSettings) -> DrawResult<Canvas> {
    lit(frame, Shading::new("styles/fixed.frag").defining("VERTEX_LIGHT"))
}

pub fn gouraud(frame: &Frame, _: &StyleSettings) -> DrawResult<Canvas> {
    lit(frame, Shading::new("styles/gouraud.frag").defining("VERTEX_LIGHT"))
}

pub fn diffuse(frame: &Frame, _: &StyleSettings) -> DrawResult<Canvas> {
    lit(frame, Shading::new("styles/diffuse.frag"))
}

pub fn ambient(frame: &Frame, _: &StyleSettings) -> DrawResult<Canvas> {
    lit(frame, Shading::new("styles/ambient.frag"))
}

pub fn blinn(frame: &Frame, _: &StyleSettings) -> DrawResult<Canvas> {
    lit(frame, Shading::new("styles/blinn.frag"))
}

pub fn phong(frame: &Frame, _: &StyleSettings) -> DrawResult<Canvas> {
    lit(frame, Shading::new("styles/phong.frag"))
}

pub fn flat(frame: &Frame, _: &StyleSettings) -> DrawResult<Canvas> {
    let unlit = Shading::new("styles/flat.frag");
    frame.draw_in_one_pass(&unlit, &unlit)
}

fn lit(frame: &Frame, surface: Shading) -> DrawResult<Canvas> {
    frame.draw_in_one_pass(&surface, &Shading::growth())
}
