//! What goes under the lines in the two styles that are mostly lines.

use super::StyleSettings;
use crate::params::{Colour, settings};
use crate::passes::{Canvas, DrawResult, Frame, Shading};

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

pub fn on_paper(frame: &Frame, _: &StyleSettings) -> DrawResult<Canvas> {
    let shading = Shading::new("styles/lines.frag").defining("EVEN_STRANDS");
    frame.draw_in_one_pass(&shading, &shading)
}

pub fn gooch(frame: &Frame, _: &StyleSettings) -> DrawResult<Canvas> {
    let shading =
        Shading::new("styles/gooch.frag").setting("u_is_colourless", frame.model.mesh.palette().is_colourless);
    frame.draw_in_one_pass(&shading, &shading)
}
