//! What goes under the lines in the two styles that are mostly lines.

use super::{StylePlan, StyleSettings};
use crate::params::{Colour, settings};
use crate::passes::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::shading::Shading;

settings! {
    pub struct GoochSettings: "gooch." {
        /// The colour of faces turned from the light.
        cool: Colour = Colour::hex(0x3446a8);
        /// The colour of faces turned to it.
        warm: Colour = Colour::hex(0xffdca0);
        /// How much of the model's own colour shows.
        own_colour: f32 = 0.4, range 0..=1;
    }
}

pub fn on_paper(_: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    let shading = Shading::new("styles/lines.frag").defining("EVEN_STRANDS");
    Ok(StylePlan::of(shading))
}

pub fn gooch(frame: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    let shading = Shading::new("styles/gooch.frag").setting("u_is_colourless", frame.mesh.palette().is_colourless);
    Ok(StylePlan::of(shading))
}
