//! Toon shading (Udovičić 2016).
//!
//! 1. One geometry pass fills two textures: depth, and the colour in four tones.
//! 2. A full-screen pass finds edges in the depth with the Sobel operator and merges them over the colour.
//! 3. Hair comes last, since every strand would be an edge.

use super::StyleSettings;
use crate::params::{choice, settings};
use crate::passes::outline::{Contents, Detector};
use crate::passes::{Canvas, DrawResult, Frame};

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
        /// The distance between the edge detector's taps, in points. Outlines are twice as wide.
        width: f32 = 1.0, range 0.5..=6;
    }
}

pub fn draw(frame: &Frame, settings: &StyleSettings) -> DrawResult<Canvas> {
    let canvas = frame.canvas()?;
    let tones = frame.simplified("styles/toon.frag");
    let layers = frame.draw_layers(&canvas, &tones, Contents::Solids, [0.0; 4])?;

    frame
        .begin_merge(&canvas, &layers, "styles/toon_merge.frag")?
        .fill_within(&frame.footprint(2.0 * settings.toon.width));

    if matches!(settings.toon.layer, Layer::Merged | Layer::Shaded) {
        canvas.draw(|target| frame.draw_hair(&tones, target))?;
    }
    Ok(canvas)
}
