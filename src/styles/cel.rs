//! Cel shading: plain bands (Maričević 2010), and Benda's three outlined variants (2016).
//!
//! `cel` and `cel-rim` are one pass. `cel-edge` and `cel-depth` shade into one texture and put intensity or depth
//! into another, in which a second pass finds the edges.

use super::{Finish, StylePlan, StyleSettings};
use crate::gpu::{Blend, Sampling};
use crate::params::{ImageFile, choice, settings};
use crate::passes::DrawResult;
use crate::passes::canvas::Canvas;
use crate::passes::footprint::footprint;
use crate::passes::frame::Frame;
use crate::passes::geometry::{Attachments, Backdrop, GBuffer};
use crate::passes::light::form::simplified;
use crate::passes::media::artwork::Artwork;
use crate::passes::settings::media::{Detector, Ink};
use crate::passes::shading::Shading;

choice! {
    pub enum BandEdge: "band edge" {
        Hard = "hard",
        Gradient = "gradient",
    }
}

choice! {
    pub enum Outline: "outline" {
        Own = "own",
        Wire = "wire",
    }
}

settings! {
    pub struct CelSettings: "cel." {
        /// An image whose colours, from left to right, replace the bands from dark to light.
        ramp: ImageFile = ImageFile(None);
        /// Multiply the model's colours by the ramp. Off draws the ramp's own colours.
        ramp_tints: bool = true, classic false;
        /// Light in the darkest band, so that shadows keep their colour.
        ambient: f32 = 0.55, range 0..=1, classic 0.0;
        /// Whether bands meet sharply or through a thin gradient.
        band_edge: BandEdge = BandEdge::Hard;
        /// The strength of the highlight.
        highlight: f32 = 0.3, range 0..=1;
        /// The width in texels of the box mean that simplifies the model's texture.
        blur: u32 = 3, range 1..=31;
        /// The style's own outline, or a thick wireframe under the model.
        outline: Outline = Outline::Own;
        /// Black, or a darker shade of the surface.
        outline_colour: Ink = Ink::Black;
        /// The width of the outline, in points.
        outline_width: f32 = 2.0, range 1..=12;
        /// How edges are found.
        detector: Detector = Detector::Sobel, classic Detector::Opposite;
        /// Never take a flat face for an edge, however steeply it slopes away.
        spare_slopes: bool = true, classic false;
        /// Surface whose N·V is under this is inked.
        rim_limit: f32 = 0.3, range 0..=0.9;
        /// Keep the rim unbroken and off flat faces, with a second pass.
        rim_even: bool = true, classic false;
        /// The step in depth that is outlined, in radii. Lower draws more inner detail.
        depth_limit: f32 = 0.04, range 0.002..=1;
    }
}

/// The built-in one has the four bands.
pub const RAMP: Artwork = Artwork {
    name: "ramp.png",
    built_in: include_bytes!("../../textures/ramp.png"),
    sampling: Sampling::NEAREST,
    prepare: |_| {},
};

/// In Sobel's terms, which give four times a step. Bands are a third apart.
const BAND_THRESHOLD: f32 = 0.6;
/// The same, for the step in depth at which an even rim is closed.
const RIM_THRESHOLD: f32 = 0.4;
const SOBEL_GAIN: f32 = 4.0;

pub fn plain(frame: &Frame, settings: &StyleSettings) -> DrawResult<StylePlan> {
    let mut shading = simplified(frame, "styles/cel.frag").defining("VERTEX_LIGHT");
    if settings.cel.ramp.0.is_some() {
        shading = shading.sampling("u_ramp", RAMP.texture(frame, &settings.cel.ramp)?);
    }
    Ok(outlined(&settings.cel, shading, None))
}

pub fn rim(frame: &Frame, settings: &StyleSettings) -> DrawResult<StylePlan> {
    // N·V alone finds nothing where a flat face ends.
    let close: Finish = |frame, settings, gbuffer, canvas| merge(frame, &settings.cel, gbuffer, canvas, RIM_THRESHOLD);
    Ok(outlined(&settings.cel, simplified(frame, "styles/cel_rim.frag"), settings.cel.rim_even.then_some(close)))
}

pub fn edge(frame: &Frame, settings: &StyleSettings) -> DrawResult<StylePlan> {
    let ink: Finish = |frame, settings, gbuffer, canvas| merge(frame, &settings.cel, gbuffer, canvas, BAND_THRESHOLD);
    Ok(outlined(&settings.cel, simplified(frame, "styles/cel_edge.frag").blurring(settings.cel.blur), Some(ink)))
}

pub fn depth(frame: &Frame, settings: &StyleSettings) -> DrawResult<StylePlan> {
    let ink: Finish = |frame, StyleSettings { cel, .. }, gbuffer, canvas| {
        merge(frame, cel, gbuffer, canvas, SOBEL_GAIN * cel.depth_limit)
    };
    Ok(outlined(&settings.cel, simplified(frame, "styles/cel_depth.frag").blurring(settings.cel.blur), Some(ink)))
}

/// `own` is the style's second pass, if it has one.
fn outlined(cel: &CelSettings, shading: Shading, own: Option<Finish>) -> StylePlan {
    let plan = StylePlan::of(shading);
    match (cel.outline, own) {
        (Outline::Wire, _) => plan.on(Backdrop::Wire { width_points: cel.outline_width }),
        (Outline::Own, Some(finish)) => plan.finished_by(Attachments::ColourAndDepth, finish),
        (Outline::Own, None) => plan,
    }
}

fn merge(frame: &Frame, cel: &CelSettings, gbuffer: &GBuffer, canvas: &Canvas, threshold: f32) -> DrawResult {
    let pass = gbuffer.begin(frame, "styles/cel_merge.frag", &canvas.colour, Blend::Over)?;
    pass.set("u_threshold", threshold).fill_within(&footprint(frame, cel.outline_width));
    Ok(())
}
