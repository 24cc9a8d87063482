//! Cel shading: plain bands (Udovičić 2016), and Benda's three outlined variants (2016).
//!
//! `cel` and `cel-rim` are one pass. `cel-edge` and `cel-depth` shade into one texture and put intensity or depth
//! into another, in which a second pass finds the edges.

use super::StyleSettings;
use crate::gpu::Sampling;
use crate::params::{ImageFile, choice, settings};
use crate::passes::outline::{Contents, Detector, Ink};
use crate::passes::{Artwork, Canvas, DrawResult, Frame, Shading};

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
        detector: Detector = Detector::Sobel;
        /// Surface whose N·V is under this is inked.
        rim_limit: f32 = 0.3, range 0..=0.9;
        /// Keep the rim unbroken and off flat faces, with a second pass.
        rim_even: bool = true, classic false;
        /// The step in depth that is outlined, in radii. Lower draws more inner detail.
        depth_limit: f32 = 0.04, range 0.002..=1;
    }
}

const RAMP: Artwork = Artwork { name: "ramp", built_in: &[], sampling: Sampling::Nearest, prepare: |_| {} };

pub fn plain(frame: &Frame, settings: &StyleSettings) -> DrawResult<Canvas> {
    let mut shading = frame.simplified("styles/cel.frag").defining("VERTEX_LIGHT");
    if settings.cel.ramp.0.is_some() {
        shading = shading.sampling("u_ramp", frame.artwork(&RAMP, &settings.cel.ramp)?);
    }
    in_one_pass(frame, &settings.cel, &shading)
}

pub fn rim(frame: &Frame, settings: &StyleSettings) -> DrawResult<Canvas> {
    let (cel, shading) = (&settings.cel, frame.simplified("styles/cel_rim.frag"));
    // N·V alone finds nothing where a flat face ends.
    if cel.rim_even { in_two_passes(frame, cel, &shading, 0.4) } else { in_one_pass(frame, cel, &shading) }
}

pub fn edge(frame: &Frame, settings: &StyleSettings) -> DrawResult<Canvas> {
    // Bands are a third apart, and Sobel gives four times a step.
    in_two_passes(frame, &settings.cel, &frame.simplified("styles/cel_edge.frag").blurring(settings.cel.blur), 0.6)
}

pub fn depth(frame: &Frame, settings: &StyleSettings) -> DrawResult<Canvas> {
    in_two_passes(
        frame,
        &settings.cel,
        &frame.simplified("styles/cel_depth.frag").blurring(settings.cel.blur),
        4.0 * settings.cel.depth_limit,
    )
}

fn in_one_pass(frame: &Frame, cel: &CelSettings, shading: &Shading) -> DrawResult<Canvas> {
    let canvas = frame.canvas()?;
    if cel.outline == Outline::Wire {
        frame.draw_wire_outline(&canvas, cel.outline_width)?;
    }
    canvas.draw(|target| frame.draw_solids(shading, target).and_then(|()| frame.draw_hair(shading, target)))?;
    Ok(canvas)
}

fn in_two_passes(frame: &Frame, cel: &CelSettings, shading: &Shading, threshold: f32) -> DrawResult<Canvas> {
    if cel.outline == Outline::Wire {
        return in_one_pass(frame, cel, shading);
    }
    let canvas = frame.canvas()?;
    let layers = frame.draw_layers(&canvas, shading, Contents::Solids, [0.0; 4])?;
    let merge = frame.begin_merge(&canvas, &layers, "styles/cel_merge.frag")?;
    merge.set("u_threshold", threshold).fill_within(&frame.footprint(cel.outline_width));
    canvas.draw(|target| frame.draw_hair(shading, target))?;
    Ok(canvas)
}
