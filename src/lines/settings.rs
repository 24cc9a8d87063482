//! Which lines are drawn, and with what pen.

use super::Tone;
use crate::mesh::USUAL_CREASE_ANGLE;
use crate::mesh::analysis::features::WantedFeatures;
use crate::params::{Colour, settings};

settings! {
    pub struct LineSettings: "lines." {
        /// Draw the lines over any style.
        show: bool = false;
        /// The width of the outline, in points.
        width: f32 = 2.2, range 0.2..=16;
        /// The width of the lines within, as a share of that. Where one part overlaps another, it is between the two.
        inner_width: f32 = 0.38, range 0.1..=1.5, classic 1.0;
        /// The colour of the ink.
        colour: Colour = Colour::hex(0x1d1a20);
        /// Draw where the surface turns away from the eye.
        silhouettes: bool = true;
        /// Draw where the surface ends, and round the holes that its texture cuts.
        boundaries: bool = true;
        /// Draw sharp edges.
        creases: bool = true;
        /// Draw along fillets, and along the grooves and folds of a sculpted surface or a normal map.
        ridges: bool = true, classic false;
        /// Draw where one surface passes through another.
        intersections: bool = true, classic false;
        /// Draw between materials of different colours.
        borders: bool = true, classic false;
        /// Draw the lines and the borders of colour in textures and vertex colours, such as a painted face.
        painted: bool = true, classic false;
        /// Fill small dark shapes, such as pupils.
        fills: bool = true, classic false;
        /// Dash the lines that are hidden.
        hidden: bool = false;
        /// How many suggestive contours the lines style draws: the faint lines where the form nearly turns away.
        suggestive: f32 = 0.5, range 0..=1, classic 0.0;
        /// Draw suggestive contours in other styles too.
        always_suggest: bool = false;
        /// Faces that meet at this angle or less make a crease: a line, at which computed normals split and hatching
        /// changes direction. 180 is flat.
        crease_angle: f32 = USUAL_CREASE_ANGLE, range 0..=180;
        /// Drop stray specks and cracks in the mesh, and follow a crease as it flattens out.
        tidy: bool = true, classic false;
        /// Draw smooth curves, and not the edges of the triangles.
        smooth: bool = true, classic false;
        /// Where lines crowd, draw them finer, and then leave some out.
        thin: bool = true, classic false;
        /// How far short a line stops where it passes behind another, in points.
        gap: f32 = 1.0, range 0..=8, classic 0.0;
        /// The length over which a free end narrows, in points.
        taper: f32 = 14.0, range 0..=60, classic 0.0;
        /// How much a silhouette swells on the shadow side.
        swell: f32 = 0.45, range 0..=1, classic 0.0;
        /// How much the hand trembles, in points.
        tremor: f32 = 0.0, range 0..=6;
    }
}

impl LineSettings {
    /// For a style that shows the paint itself, and has an even outline.
    pub fn of_the_form_alone(&self) -> Self {
        Self { painted: false, fills: false, suggestive: 0.0, hidden: false, swell: 0.0, tremor: 0.0, ..self.clone() }
    }

    /// Whether it draws the valleys of that.
    pub fn wants(&self, tone: Tone) -> bool {
        match tone {
            Tone::Shading => self.ridges || self.suggestive > 0.0,
            Tone::Paint => self.painted,
        }
    }

    pub fn wanted_features(&self) -> WantedFeatures {
        WantedFeatures {
            tidy: self.tidy,
            fillets: self.ridges,
            intersections: self.intersections,
            borders: self.borders,
            paint: self.painted || self.fills,
        }
    }
}
