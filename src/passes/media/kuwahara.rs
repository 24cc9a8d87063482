//! The first half of the Kuwahara filter: the mean and spread of a square at every sample, summed along rows and
//! then along columns. `glsl/lib/kuwahara.glsl` then picks the calmest of the four squares round a sample.

use std::rc::Rc;

use crate::gpu::{Blend, PixelFormat, Recipe, Rect, Target, Texture};
use crate::params::choice;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;

choice! {
    pub enum Spread: "spread" {
        Variance = "variance",
        Range = "range",
    }
}

/// Outside `within` the result is plain white.
pub fn squares(
    frame: &Frame,
    image: &Texture,
    radius_px: u32,
    spread: Spread,
    within: &[Rect],
) -> DrawResult<Rc<Texture>> {
    let sum = |source: &Texture, is_first: bool| -> DrawResult<_> {
        let sums = frame.target(PixelFormat::Rgba16)?;
        Target::colours(&[&sums]).clear(frame.gpu(), &[[1.0; 4]]);
        let defines = [is_first.then_some("ROWS"), (spread == Spread::Range).then_some("BY_RANGE")];
        let recipe = Recipe::full_screen("passes/kuwahara_sum.frag").defining(defines.into_iter().flatten());
        frame
            .begin_filter(&recipe, &sums, Blend::Replace)?
            .texture("u_image", source)
            .set("u_radius_px", radius_px)
            .fill_within(within);
        Ok(sums)
    };
    let rows = sum(image, true)?;
    sum(&rows, false)
}
