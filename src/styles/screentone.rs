//! Manga's tones: bare paper, two screens of dots, and solid ink. One pass, and then the lines.

use super::{StylePlan, StyleSettings};
use crate::lines::Vec2;
use crate::params::settings;
use crate::passes::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::geometry::GroundMarks;
use crate::passes::light::form::simplified;
use crate::passes::media::travel::Travel;

settings! {
    pub struct ScreentoneSettings: "screentone." {
        /// How far apart the dots of a row are, in points. It is rounded to whole pixels, so that there is no moiré.
        pitch: f32 = 5.5, range 3..=40;
        /// How much of the dark is solid ink.
        blacks: f32 = 0.5, range 0..=1;
    }
}

pub fn plan(frame: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    let travel = Travel::of(frame)?.map_or_else(Vec2::zeros, |travel| travel.of_the_whole);
    let shading = simplified(frame, "styles/screentone.frag").defining("EVEN_STRANDS").setting("u_travel", travel);
    Ok(StylePlan::of(shading).grounded(GroundMarks::OnCanvas("styles/screentone_ground.frag")))
}
