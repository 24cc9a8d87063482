//! The first half of the Kuwahara filter: the mean and spread of a square at every sample, summed along rows and
//! then along columns. `glsl/lib/kuwahara.glsl` then picks the calmest of the four squares round a sample.

use std::rc::Rc;

use super::{DrawResult, Frame};
use crate::gpu::{PixelFormat, Recipe, Rect, State, Target, Texture};
use crate::params::choice;

choice! {
    pub enum Spread: "spread" {
        Variance = "variance",
        Range = "range",
    }
}

impl Frame<'_> {
    /// Outside `within` the result is plain white.
    pub fn kuwahara_squares(
        &self,
        image: &Texture,
        radius_px: u32,
        spread: Spread,
        within: &[Rect],
    ) -> DrawResult<Rc<Texture>> {
        let sum = |source: &Texture, is_first: bool| -> DrawResult<_> {
            let sums = self.texture(PixelFormat::Rgba16)?;
            let colours = [sums.as_ref()];
            let target = Target::colours(&colours);
            target.clear(self.gpu(), &[[1.0; 4]]);
            let defines = [is_first.then_some("ROWS"), (spread == Spread::Range).then_some("BY_RANGE")];
            let recipe = Recipe::full_screen("passes/kuwahara_sum.frag").defining(defines.into_iter().flatten());
            self.begin(&recipe, target, State::default())?
                .texture("u_image", source)
                .set("u_radius_px", radius_px)
                .fill_within(within);
            Ok(sums)
        };
        let rows = sum(image, true)?;
        sum(&rows, false)
    }
}
