//! A frame of an animated film.
//!
//! 1. The shadow map.
//! 2. Flat colour with a tinted shadow and a highlight, along with depth, normals and materials.
//! 3. A full-screen pass adds the rim light, and the lines of the mesh are inked. Round hair and spikes, which those
//!    know nothing of, that pass finds the silhouettes in the depth.

use super::{InnerPen, StylePlan, StyleSettings};
use crate::gpu::Blend;
use crate::params::{Colour, settings};
use crate::passes::DrawResult;
use crate::passes::canvas::Canvas;
use crate::passes::footprint::footprint;
use crate::passes::frame::Frame;
use crate::passes::geometry::{Attachments, GBuffer, GroundMarks};
use crate::passes::ink::strokes;
use crate::passes::light::form::simplified;
use crate::passes::settings::media::{Detector, Ink};

settings! {
    pub struct ComicSettings: "comic." {
        /// Multiplies the colours in shadow.
        shadow_tint: Colour = Colour::hex(0xcbb6cf);
        /// How far round the model the shadow reaches.
        shadow_size: f32 = 0.12, range -1..=1;
        /// The strength of the lighter and the deeper tone beside the main two.
        extra_tones: f32 = 0.5, range 0..=1;
        /// The strength of the highlight.
        highlight: f32 = 0.5, range 0..=1;
        /// The width of the rim light on the shadow side, in points.
        rim_light: f32 = 4.0, range 0..=16;
        /// The width of silhouettes, in points.
        outline_width: f32 = 3.0, range 0..=10;
        /// Black, or a darker shade of the surface.
        outline_colour: Ink = Ink::Shade;
        /// The weight of the lines within, as a share of that.
        inner_lines: f32 = 0.65, range 0..=1.5;
        /// The step in depth that is outlined, in radii. While this and the detector are auto, silhouettes are found on
        /// the mesh, and not in the picture.
        depth_limit: Option<f32> = None, range 0.002..=1, usually 0.022;
        /// How silhouettes are found in the picture. Only ring keeps them even.
        detector: Option<Detector> = None, usually Detector::Ring;
    }
}

impl ComicSettings {
    pub fn inner_pen(&self) -> InnerPen {
        const INNER_WIDTH: f32 = 0.62;
        // Whoever tunes the search in the picture wants its result.
        let has_outline = self.detector.is_none() && self.depth_limit.is_none();
        InnerPen { width: self.outline_width, inner_width: INNER_WIDTH * self.inner_lines, has_outline }
    }

    pub fn reach(&self) -> f32 {
        self.outline_width.max(self.rim_light)
    }
}

pub fn plan(frame: &Frame, _: &StyleSettings) -> DrawResult<StylePlan> {
    let plan = StylePlan::of(simplified(frame, "styles/comic.frag"))
        .grounded(GroundMarks::OnCanvas("styles/comic_ground.frag"))
        .finished_by(Attachments::All, ink);
    Ok(StylePlan { inks_strokes: frame.prepared.inner_lines.as_ref().is_some_and(|lines| lines.has_outline), ..plan })
}

fn ink(frame: &Frame, settings: &StyleSettings, gbuffer: &GBuffer, canvas: &Canvas) -> DrawResult {
    let pass = gbuffer.begin(frame, "styles/comic_ink.frag", &canvas.colour, Blend::Over)?;
    pass.fill_within(&footprint(frame, settings.comic.outline_width));
    // Far fewer px are under a line than on the model.
    frame.prepared.inner_lines.iter().filter(|lines| lines.has_outline && frame.has_lines()).try_for_each(|lines| {
        strokes::draw_with(lines, "styles/comic_line.frag", &canvas.depth, |recipe| {
            gbuffer.begin_with(frame, recipe, &canvas.colour, Blend::Over)
        })
    })
}
