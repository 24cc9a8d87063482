//! Toon shading (Udovičić 2016).
//!
//! 1. One geometry pass fills two textures: depth, and the colour in four tones.
//! 2. A full-screen pass finds edges in the depth with the Sobel operator and merges them over the colour.
//! 3. Hair comes last, since every strand would be an edge.

use super::StyleSettings;
use crate::gpu::{Blend, Format, Recipe, State, Target};
use crate::params::{choice, settings};
use crate::passes::{Canvas, Drawn, Frame, Shading};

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
        /// The depth gradient that counts as an edge. Lower draws more inner lines.
        threshold: f32 = 0.02, range 0.001..=0.5;
        /// The distance between the edge detector's taps, in points. Outlines are twice as wide.
        width: f32 = 1.0, range 0.5..=6;
    }
}

/// The background's depth, in the shader's unit of ten radii.
const FAR_AWAY: f32 = 1000.0;

pub fn draw(frame: &Frame, settings: &StyleSettings) -> Drawn<Canvas> {
    let canvas = frame.canvas()?;
    let (shaded, depth) = (frame.texture(Format::Rgba8)?, frame.texture(Format::R32F)?);
    let layers = Target::Textures { colours: &[&shaded, &depth], depth: Some(&canvas.depth) };
    layers.clear(frame.gpu(), &[[0.0; 4], [FAR_AWAY; 4]]);
    let tones = Shading::new("styles/toon.frag");
    frame.draw_solids(&tones, layers)?;

    let state = State { blend: Blend::Over, ..frame.near_model(settings.toon.width) };
    let merge =
        frame.begin(&Recipe::full_screen("styles/toon_merge.frag"), Target::colours(&[&canvas.colour]), state)?;
    merge.texture("u_shaded", &shaded).texture("u_depth", &depth).fill();

    if matches!(settings.toon.layer, Layer::Merged | Layer::Shaded) {
        canvas.draw(|target| frame.draw_hair(&tones, target))?;
    }
    Ok(canvas)
}
