//! A graphite sketch (after Benda 2016).
//!
//! 1. The model's light and its own grey, along with depth, normals and materials.
//! 2. The outlines in those.
//! 3. A full-screen pass lays strokes and outlines on paper. The strokes belong to the paper, as a real sketch's do,
//!    so they cannot flicker as the model turns.

use super::StyleSettings;
use crate::gpu::{PixelFormat, Recipe, Sampling, State, Target};
use crate::params::{Colour, ImageFile, settings};
use crate::passes::outline::{Contents, Detector};
use crate::passes::{Artwork, Canvas, DrawResult, Frame};

settings! {
    pub struct PencilSettings: "pencil." {
        /// Build the tone from layers of strokes, and do not just dim one texture.
        layered: bool = true, classic false;
        /// How hard the pencil is pressed.
        pressure: f32 = 1.0, range 0.3..=2;
        /// The slant of the strokes, in degrees.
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
        detector: Detector = Detector::Ring, classic Detector::Sobel;
        /// The colour of the lead.
        lead: Colour = Colour::hex(0x232228);
        /// Your own level, dark-on-white strokes, which should tile.
        strokes: ImageFile = ImageFile(None);
        /// Your own dense shading, for outlines and the darkest tones.
        dense: ImageFile = ImageFile(None);
    }
}

impl PencilSettings {
    pub fn reach(&self) -> f32 {
        3.2 * self.wander + self.outline_width
    }
}

const STROKES: Artwork = Artwork {
    name: "pencil.png",
    built_in: include_bytes!("../../textures/pencil.png"),
    sampling: Sampling::Tiled,
    prepare: |_| {},
};
const DENSE: Artwork =
    Artwork { name: "pencil-dense.png", built_in: include_bytes!("../../textures/pencil-dense.png"), ..STROKES };

pub fn draw(frame: &Frame, settings: &StyleSettings) -> DrawResult<Canvas> {
    let pencil = &settings.pencil;
    let (strokes, dense) = (frame.artwork(&STROKES, &pencil.strokes)?, frame.artwork(&DENSE, &pencil.dense)?);
    let shading = frame
        .simplified_and_shadowed("styles/pencil.frag")?
        .defining("EVEN_STRANDS")
        .setting("u_is_even", frame.model.mesh.palette().is_even);
    let keys = ["pencil.angle", "pencil.stroke_size", "pencil.strokes", "pencil.dense"];
    let sheet = frame.sheet("styles/pencil_sheet.frag", &keys, &[("u_strokes", &strokes), ("u_dense", &dense)])?;
    let canvas = frame.canvas_on(&sheet)?;
    let layers = frame.draw_layers(&canvas, &shading, Contents::Everything, [0.0; 4])?;

    let lines = frame.texture(PixelFormat::Rgba8)?;
    Target::colours(&[&lines]).clear(frame.gpu(), &[[0.0; 4]]);
    let pass =
        frame.begin(&Recipe::full_screen("styles/pencil_edges.frag"), Target::colours(&[&lines]), State::default())?;
    layers.bind(&pass).fill_within(&frame.footprint(pencil.outline_width));

    let pass = frame.begin(
        &Recipe::full_screen("styles/pencil_strokes.frag"),
        Target::colours(&[&canvas.colour]),
        State::default(),
    )?;
    sheet.bind(layers.bind(&pass)).texture("u_lines", &lines).fill_within(&frame.footprint(pencil.reach()));
    Ok(canvas)
}
