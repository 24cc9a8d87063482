//! Surface effects (Maričević 2010): a cellular skin, a cut-out shell and glass.

use super::{StylePlan, StyleSettings};
use crate::params::{Colour, choice, settings};
use crate::passes::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::geometry::{Backdrop, Output};
use crate::passes::media::environment;
use crate::passes::settings::Common;
use crate::passes::settings::pattern::Mixing;
use crate::passes::shading::Shading;
use crate::textures::pattern::PatternKind;

settings! {
    pub struct CellsSettings: "cells." {
        /// The colour of the lowest values: the middle of a cell.
        low: Colour = Colour::hex(0xb6e388);
        /// The colour of the highest values: the walls.
        high: Colour = Colour::hex(0x0b3b45);
        /// How far the cells bulge.
        relief: f32 = 0.5, range 0..=1, classic 0.0;
    }
}

choice! {
    pub enum Mask: "mask" {
        Auto = "auto",
        Red = "red",
        Corrosion = "corrosion",
    }
}

settings! {
    pub struct CutoutSettings: "cutout." {
        /// Cut where a texture is fully red, or corrode. Auto goes by red unless that would cut nothing or nearly all.
        mask: Mask = Mask::Auto, classic Mask::Red;
        /// Light the shell. Off draws its colours as they are.
        lit: bool = true, classic false;
        /// How much corrosion has eaten away.
        corrosion: f32 = 0.38, range 0..=1;
        /// The width of the rust round each corroded hole.
        rust: f32 = 0.5, range 0..=1, classic 0.0;
    }
}

settings! {
    pub struct GlassSettings: "glass." {
        /// How much of the rainbow ramp shows where the glass faces the eye.
        rainbow: f32 = 0.6, range 0..=1;
        /// How much the glass bends and tints what is behind it.
        refraction: f32 = 0.7, range 0..=1, classic 0.0;
        /// The strength of the highlight.
        highlight: f32 = 0.8, range 0..=1, classic 0.0;
    }
}

impl CellsSettings {
    /// The style is a texture like any other, so that hair takes its colours too.
    pub fn choose_texture(&self, common: &mut Common) {
        if common.pattern.kind == PatternKind::None {
            common.pattern.kind = PatternKind::Worley;
        }
        (common.pattern.low, common.pattern.high, common.placing.mixing) = (self.low, self.high, Mixing::Replace);
    }
}

pub fn cells(_: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    Ok(StylePlan::with_lit_growth(Shading::new("styles/cells.frag")))
}

pub fn cutout(frame: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    in_environment(frame, "styles/cutout.frag")
}

pub fn glass(frame: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    Ok(StylePlan { output: Output::GlassOnCanvas, ..in_environment(frame, "styles/glass.frag")? })
}

fn in_environment(frame: &Frame, fragment: &'static str) -> DrawResult<StylePlan> {
    let cube_map = environment::cube_map(frame)?;
    let shading = Shading::new(fragment).sampling("u_environment", cube_map.clone()).seeing_within();
    Ok(StylePlan::with_lit_growth(shading).on(Backdrop::Environment(cube_map)))
}
