//! Toon shading (Udovičić 2016).
//!
//! 1. One geometry pass fills two textures: depth, and the colour in four tones.
//! 2. A full-screen pass finds edges in the depth with the Sobel operator and merges them over the colour.
//! 3. Hair comes last, since every strand would be an edge.

use super::{StylePlan, StyleSettings};
use crate::gpu::Blend;
use crate::params::{choice, settings};
use crate::passes::DrawResult;
use crate::passes::canvas::Canvas;
use crate::passes::footprint::footprint;
use crate::passes::frame::Frame;
use crate::passes::geometry::{Attachments, GBuffer};
use crate::passes::light::form::simplified;
use crate::passes::settings::media::Detector;

choice! {
    pub enum Layer: "layer" {
        Merged = "merged",
        Depth = "depth",
        Edges = "edges",
        Shaded = "shaded",
    }
}

settings! {
    pub struct ToonSettings: "toon." {
        /// Show the finished picture, or one of its stages alone.
        layer: Layer = Layer::Merged;
        /// How edges are found.
        detector: Detector = Detector::Sobel;
        /// The depth gradient that counts as an edge. Lower draws more inner lines.
        threshold: f32 = 0.02, range 0.001..=0.5;
        /// Never take a flat face for an edge, however steeply it slopes away.
        spare_slopes: bool = true, classic false;
        /// The distance between the edge detector's taps, in points. Outlines are twice as wide.
        width: f32 = 1.0, range 0.5..=6;
    }
}

pub fn plan(frame: &Frame, settings: &StyleSettings) -> DrawResult<StylePlan> {
    let has_hair = matches!(settings.toon.layer, Layer::Merged | Layer::Shaded);
    let layers = if has_hair { Attachments::ColourAndDepth } else { Attachments::ColourAndDepthAlone };
    Ok(StylePlan::of(simplified(frame, "styles/toon.frag")).finished_by(layers, merge))
}

fn merge(frame: &Frame, settings: &StyleSettings, gbuffer: &GBuffer, canvas: &Canvas) -> DrawResult {
    let pass = gbuffer.begin(frame, "styles/toon_merge.frag", &canvas.colour, Blend::Over)?;
    pass.fill_within(&footprint(frame, 2.0 * settings.toon.width));
    Ok(())
}
