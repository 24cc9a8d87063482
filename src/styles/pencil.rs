//! A graphite sketch (after Benda 2016).
//!
//! 1. The model's light and its own grey, along with depth, normals and materials.
//! 2. The outlines in those, and the inner lines of the mesh.
//! 3. A full-screen pass lays strokes and outlines on paper. The strokes belong to the paper, as a real sketch's do,
//!    so they cannot flicker as the model turns, and a clip takes them along in patches. The published ones lie on the
//!    model, and are drawn in step 1.

use super::{InnerPen, StylePlan, StyleSettings};
use crate::gpu::{Blend, PixelFormat, Sampling, Target};
use crate::params::{Colour, ImageFile, settings};
use crate::passes::DrawResult;
use crate::passes::canvas::Canvas;
use crate::passes::footprint::{footprint, grounded_footprint};
use crate::passes::frame::Frame;
use crate::passes::geometry::{Attachments, Backdrop, GBuffer, GroundMarks};
use crate::passes::light::form::simplified;
use crate::passes::media::artwork::Artwork;
use crate::passes::media::paper::{Marks, Sheet};
use crate::passes::settings::media::Detector;
use crate::textures::pencil::even_out;

settings! {
    pub struct PencilSettings: "pencil." {
        /// Build the tone from layers of strokes on the paper. Off dims one texture of strokes that lies on the model.
        layered: bool = true, classic false;
        /// Draw with pencils of the model's own colours.
        coloured: bool = false, classic false;
        /// How hard the pencil is pressed.
        pressure: f32 = 1.0, range 0.3..=2;
        /// The slant of the strokes on a face that looks at the eye, in degrees.
        angle: f32 = 52.0, range -90..=90;
        /// The size of the strokes.
        stroke_size: f32 = 1.0, range 0.4..=3;
        /// How far outlines wander and strokes overshoot, in points.
        wander: f32 = 3.2, range 0..=8, classic 0.0;
        /// How much the graphite catches on the paper's grain.
        grain: f32 = 0.6, range 0..=1, classic 0.0;
        /// Graphite rubbed into the shadows.
        smudge: f32 = 0.35, range 0..=1, classic 0.0;
        /// The width of outlines, in points.
        outline_width: f32 = 2.1, range 0..=6;
        /// How outlines are found.
        detector: Detector = Detector::Ring, classic Detector::Opposite;
        /// The colour of the lead.
        lead: Colour = Colour::hex(0x232228);
        /// Your own level, dark-on-white strokes, which should tile.
        strokes: ImageFile = ImageFile(None);
        /// Your own dense shading, for outlines and the darkest tones.
        dense: ImageFile = ImageFile(None);
    }
}

impl PencilSettings {
    pub fn inner_pen(&self) -> InnerPen {
        const INNER_WIDTH: f32 = 0.6;
        InnerPen {
            width: if self.layered { self.outline_width } else { 0.0 },
            inner_width: INNER_WIDTH,
            has_outline: self.detector == Detector::Ring,
        }
    }

    pub fn reach(&self) -> f32 {
        3.2 * self.wander + self.outline_width
    }
}

const STROKES: Artwork = Artwork {
    name: "pencil.png",
    built_in: include_bytes!("../../textures/pencil.png"),
    sampling: Sampling::TILED,
    prepare: |_| {},
};
const EVEN_STROKES: Artwork = Artwork { name: "pencil.png, evened", prepare: even_out, ..STROKES };
const DENSE: Artwork =
    Artwork { name: "pencil-dense.png", built_in: include_bytes!("../../textures/pencil-dense.png"), ..STROKES };

/// The settings that the strokes on the sheet depend on.
#[derive(Clone, PartialEq)]
struct StrokeKey {
    angle: f32,
    size: f32,
    strokes: ImageFile,
    dense: ImageFile,
}

pub fn plan(frame: &Frame, settings: &StyleSettings) -> DrawResult<StylePlan> {
    // Layered strokes are on the sheet, so the surface takes the image that is there anyway.
    let strokes = if settings.pencil.layered && frame.shader.is_none() { EVEN_STROKES } else { STROKES };
    let shading = simplified(frame, "styles/pencil.frag")
        .sampling("u_strokes", strokes.texture(frame, &settings.pencil.strokes)?)
        .sampling("u_dense", DENSE.texture(frame, &settings.pencil.dense)?)
        .defining("EVEN_STRANDS");
    let (shading, layers) = match settings.pencil.coloured {
        _ if frame.is_posed() && frame.shader.is_none() => (shading.defining("PATCHES"), Attachments::AllAndRest),
        true => (shading, Attachments::AllAndTint),
        false => (shading, Attachments::All),
    };
    let plan = StylePlan::of(shading).on(Backdrop::Paper);
    Ok(plan.grounded(GroundMarks::InGBuffer("styles/pencil_ground.frag")).finished_by(layers, sketch))
}

fn marks(frame: &Frame, pencil: &PencilSettings) -> DrawResult<Marks<StrokeKey>> {
    let strokes = EVEN_STROKES.texture(frame, &pencil.strokes)?;
    let dense = DENSE.texture(frame, &pencil.dense)?;
    let key = StrokeKey {
        angle: pencil.angle,
        size: pencil.stroke_size,
        strokes: pencil.strokes.clone(),
        dense: pencil.dense.clone(),
    };
    let textures = vec![("u_strokes", strokes), ("u_dense", dense)];
    Ok(Marks { fragment: "styles/pencil_sheet.frag", key, textures, uniforms: Vec::new() })
}

fn sketch(frame: &Frame, settings: &StyleSettings, gbuffer: &GBuffer, canvas: &Canvas) -> DrawResult {
    let pencil = &settings.pencil;
    let covered = grounded_footprint(frame, pencil.reach());
    let sheet = Sheet::under_the_model(frame, &marks(frame, pencil)?, gbuffer.rest.as_deref(), &covered)?;
    let lines = frame.target(PixelFormat::Rgba8)?;
    Target::colours(&[&lines]).clear(frame.gpu(), &[[0.0; 4]]);
    let pass = gbuffer.begin(frame, "styles/pencil_edges.frag", &lines, Blend::Replace)?;
    pass.fill_within(&footprint(frame, pencil.outline_width));

    let pass = gbuffer.begin(frame, "styles/pencil_strokes.frag", &canvas.colour, Blend::Replace)?;
    gbuffer.tint.iter().for_each(|tint| _ = pass.texture("u_tint", tint));
    sheet.bind(&pass).texture("u_lines", &lines).fill_within(&covered.rects());
    Ok(())
}
