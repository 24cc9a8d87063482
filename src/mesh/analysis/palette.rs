//! What colours a model has on the whole, so that a style can adapt to a dark or a grey one.

use super::scatter;
use crate::geometry::Vector;
use crate::mesh::Mesh;

const SAMPLES: usize = 4096;
const LIGHTEST_RANK: f32 = 0.85;
/// Channels that differ by less than this look alike.
const ALIKE: f32 = 0.04;

#[derive(Clone, Copy, Debug)]
pub struct Palette {
    /// Of the materials that have a colour; 1 if none has. A vivid colour counts as lighter than its grey.
    pub lightness: f32,
    /// The grey that nearly all of it is under, which a drawing leaves as bare paper.
    pub lightest: f32,
    /// The model is of one colour all over.
    pub is_even: bool,
    /// The file gives no colour, or only one even grey.
    pub is_colourless: bool,
}

impl Palette {
    pub fn of(mesh: &Mesh) -> Self {
        let points = scatter::evenly(mesh, SAMPLES);
        let colours: Vec<Vector> = points.flat_map(|point| point.colours_of_both_sides(mesh)).collect();
        let grey = |colour: &Vector| (grey_of(colour) + colour.max()) / 2.0;
        let lightness =
            if colours.is_empty() { 1.0 } else { colours.iter().map(grey).sum::<f32>() / colours.len() as f32 };
        let mut greys: Vec<f32> = colours.iter().map(grey_of).collect();
        greys.sort_by(f32::total_cmp);
        Self {
            lightness,
            lightest: greys.get((LIGHTEST_RANK * greys.len() as f32) as usize).copied().unwrap_or(1.0),
            is_even: colours.iter().all(|colour| (colour - colours[0]).amax() < ALIKE),
            is_colourless: colours.iter().all(|colour| colour.add_scalar(-lightness).amax() < ALIKE),
        }
    }
}

/// As `glsl/lib/colour.glsl` has it.
pub fn grey_of(colour: &Vector) -> f32 {
    colour.dot(&Vector::new(0.2126, 0.7152, 0.0722))
}
