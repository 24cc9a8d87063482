//! Watercolour (after Benda 2016, with the pigment effects of Bousseau and others 2006).
//!
//! 1. Cel-shaded washes on white. Their unevenness is fixed to the model, so it turns with it.
//! 2. The sums for the Kuwahara filter.
//! 3. A full-screen pass filters the washes, lets them wobble, bleed, dry and settle, and lays them on paper.

use super::{InnerPen, StylePlan, StyleSettings};
use crate::gpu::{Blend, Recipe};
use crate::params::{Colour, settings};
use crate::passes::DrawResult;
use crate::passes::canvas::Canvas;
use crate::passes::footprint::grounded_footprint;
use crate::passes::frame::Frame;
use crate::passes::geometry::{Attachments, Backdrop, GBuffer, GroundMarks, Output};
use crate::passes::light::form::simplified;
use crate::passes::media::artwork;
use crate::passes::media::kuwahara::{self, Spread};
use crate::passes::media::paper::{Marks, Sheet};

/// A thin raw sienna.
const PIGMENT: Colour = Colour::hex(0xe6cda4);

settings! {
    pub struct WatercolorSettings: "watercolor." {
        /// Paint a model that has no colour of its own with the pigment.
        use_pigment: bool = true, classic false;
        /// The colour of that pigment. Auto is surface.colour, or if that is auto too a raw sienna.
        pigment: Option<Colour> = None, usually PIGMENT;
        /// How much pigment is used, all over.
        strength: f32 = 1.0, range 0.2..=2;
        /// How much water thins the paint in the light.
        dilution: f32 = 0.75, range 0..=1, classic 0.0;
        /// How much the shadows are glazed with a cool colour.
        cool_shadows: f32 = 0.7, range 0..=1, classic 0.0;
        /// How unevenly the pigment spreads.
        turbulence: f32 = 0.6, range 0..=1, classic 0.0;
        /// The pigment that gathers at the edge of a wash as it dries.
        dark_edges: f32 = 0.6, range 0..=1, classic 0.0;
        /// How far wet colours run into each other, in points.
        bleed: f32 = 9.0, range 0..=24, classic 0.0;
        /// How far the paper pushes edges about, in points.
        wobble: f32 = 2.0, range 0..=8, classic 0.0;
        /// The pigment that settles in the paper's valleys.
        granulation: f32 = 0.5, range 0..=1, classic 0.0;
        /// Bare paper in the highlights and between washes.
        gaps: f32 = 0.6, range 0..=1, classic 0.0;
        /// The radius of the Kuwahara filter, in points.
        brush: f32 = 3.0, range 1..=12;
        /// How the filter finds its calmest quadrant.
        spread: Spread = Spread::Variance;
        /// The width in texels of the box mean that simplifies the model's texture.
        blur: u32 = 3, range 1..=31;
        /// Paint in Voronoi tiles of one colour each.
        tiles: bool = false;
        /// Their size, in points.
        tile_size: f32 = 16.0, range 4..=48;
        /// How far the washes miss the drawing, in points.
        slip: f32 = 0.0, range 0..=12;
        /// The strength of the pencil drawing under the paint.
        underdrawing: f32 = 0.85, range 0..=1, classic 0.0;
        /// Draw a thin ink line on top.
        ink: bool = false;
    }
}

impl WatercolorSettings {
    pub(super) fn prefer(&mut self, own_colour: Option<Colour>) {
        self.pigment = self.pigment.or(own_colour);
    }

    pub fn inner_pen(&self) -> InnerPen {
        const WIDTH: f32 = 1.3;
        const INNER_WIDTH: f32 = 0.7;
        InnerPen {
            width: if self.underdrawing > 0.0 || self.ink { WIDTH } else { 0.0 },
            inner_width: INNER_WIDTH,
            has_outline: true,
        }
    }

    /// How far from a sample the last pass looks, in points.
    pub fn reach(&self) -> f32 {
        1.7 * self.bleed
            + 2.0 * (self.wobble + self.slip)
            + self.brush.max(3.2)
            + if self.tiles { 3.0 * self.tile_size } else { 0.0 }
    }
}

/// White, and not covered.
const NO_PAINT: [f32; 4] = [1.0, 1.0, 1.0, 0.0];

pub fn plan(frame: &Frame, settings: &StyleSettings) -> DrawResult<StylePlan> {
    let mut shading = simplified(frame, "styles/watercolor.frag")
        .blurring(settings.watercolor.blur)
        .sampling("u_noise", artwork::noise(frame)?);
    if settings.watercolor.use_pigment && frame.mesh.palette().is_colourless {
        shading = shading.defining("COLOURLESS");
    }
    Ok(StylePlan {
        ground_shadow: GroundMarks::InGBuffer("styles/watercolor_ground.frag"),
        output: Output::GBuffer { layers: Attachments::All, ground: NO_PAINT, finish: dry },
        ..StylePlan::of(shading).on(Backdrop::Paper)
    })
}

fn marks(frame: &Frame) -> Marks<f32> {
    // Each model is painted on a sheet that is wet in other places.
    let sheet_number = fastrand::Rng::with_seed(frame.model_number).f32();
    let uniforms = vec![("u_sheet_number", sheet_number)];
    Marks { fragment: "styles/watercolor_sheet.frag", key: sheet_number, textures: Vec::new(), uniforms }
}

fn dry(frame: &Frame, settings: &StyleSettings, gbuffer: &GBuffer, canvas: &Canvas) -> DrawResult {
    let paint = &settings.watercolor;
    let covered = grounded_footprint(frame, paint.reach());
    let sheet = Sheet::under_the_model(frame, &marks(frame), None, &covered)?;
    let radius_px = (paint.brush * frame.samples_per_point()).round().max(1.0) as u32;
    let painted = grounded_footprint(frame, 1.5 * paint.brush).rects();
    let squares = kuwahara::squares(frame, &gbuffer.colour, radius_px, paint.spread, &painted)?;
    let is_soft = frame.aa == 1 && paint.spread == Spread::Variance && !frame.settings.general.classic;
    let recipe = Recipe::full_screen("styles/watercolor_paint.frag").defining(is_soft.then_some("SOFT_KUWAHARA"));
    let pass = gbuffer.begin_with(frame, recipe, &canvas.colour, Blend::Replace)?;
    sheet.bind(&pass).texture("u_squares", &squares).set("u_radius_px", radius_px).fill_within(&covered.rects());
    Ok(())
}
