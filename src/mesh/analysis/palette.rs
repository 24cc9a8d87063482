//! What colours a model has on the whole, so that a style can adapt to a dark or a grey one.

use super::scatter::{self, SurfacePoint};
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
        let invisible: Vec<bool> =
            mesh.submeshes.iter().map(|submesh| mesh.material_of(submesh).is_invisible()).collect();
        let picks = scatter::by_area(mesh, SAMPLES, &invisible).into_iter().enumerate();
        let picks =
            picks.flat_map(|(submesh, picks)| picks.into_iter().map(move |triangle| (submesh, triangle as usize)));
        // Spread within each triangle too, since one may carry a whole texture.
        let points = picks
            .enumerate()
            .map(|(index, (submesh, triangle))| SurfacePoint::within(submesh, triangle, evenly_spread(index)));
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

/// The R2 sequence: any run of its points covers the unit square evenly.
fn evenly_spread(index: usize) -> [f32; 2] {
    const STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];
    STEPS.map(|step| (0.5 + step * index as f64).fract() as f32)
}
