//! An architect's white model: soft shadows and occlusion. One pass, and then the lines.

use super::{StylePlan, StyleSettings};
use crate::params::{Colour, settings};
use crate::passes::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::light::form::simplified;

settings! {
    pub struct ClaySettings: "clay." {
        /// The colour of the whole model.
        colour: Colour = Colour::hex(0xfffdf9);
        /// The colour of the deepest shade.
        shade: Colour = Colour::hex(0x6f7180);
    }
}

pub fn plan(frame: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    Ok(StylePlan::of(simplified(frame, "styles/clay.frag")))
}
