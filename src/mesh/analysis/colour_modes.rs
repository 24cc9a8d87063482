//! The few colours that a photographed material is mostly made of, found by mean shift (Comaniciu and Meer 2002).
//!
//! A painted style draws whatever is near one of these in that very colour, which takes out grain and baked light. All
//! else is left as it is, so lettering and small parts keep their hues. A palette that every colour had to join lost
//! those, and fixed levels of grey broke even areas into blotches. Clean artwork has no grain, and so no modes.

use rayon::prelude::*;

use super::palette::grey_of;
use super::scatter::{self, SurfacePoint};
use crate::geometry::Vector;
use crate::mesh::Mesh;

/// As `glsl/lib/flatten.glsl` has it.
pub const MOST_MODES: usize = 8;

/// Each a colour, and how far from it a colour is the same.
pub type Modes = Vec<(Vector, f32)>;

/// For each material.
pub fn find(mesh: &Mesh) -> Vec<Modes> {
    const SAMPLES: usize = 3000;
    let mut samples = vec![Vec::new(); mesh.materials.len()];
    for point in scatter::evenly(mesh, SAMPLES) {
        samples[mesh.submeshes[point.submesh].material].extend(Sample::at(mesh, point));
    }
    samples.into_par_iter().map(modes_of).collect()
}

/// As `glsl/lib/flatten.glsl` has it. More or less light moves a colour only a little here, and only along x.
fn place_of(colour: &Vector) -> Vector {
    let (grey, scale) = (grey_of(colour), 0.6 / (grey_of(colour) + 0.25));
    Vector::new(0.3 * (grey + 0.12).ln(), scale * (colour.x - grey), scale * (colour.z - grey))
}

#[derive(Clone, Copy)]
struct Sample {
    colour: Vector,
    place: Vector,
    is_grainy: bool,
}

impl Sample {
    fn at(mesh: &Mesh, point: SurfacePoint) -> Option<Self> {
        /// In radii, and at most as a share of the triangle.
        const STEP: f32 = 0.005;
        const LONGEST_STEP: f32 = 0.3;
        /// More than rounding leaves in a gradient.
        const LEAST_GRAIN: f32 = 4.0 / 255.0;
        let [a, b, _] = mesh.corners(point.triangle);
        let step = (STEP / (b - a).norm()).min(LONGEST_STEP);
        let aside = |step: f32| {
            let [u, v, w] = point.weights;
            SurfacePoint { weights: [u - step, v + step, w], ..point }.colour(mesh)
        };
        let (colour, before, after) = (point.colour(mesh)?, aside(-step)?, aside(step)?);
        // The colours of a scan's vertices are its texels.
        let is_a_texel = step == LONGEST_STEP && mesh.material_at(point.triangle).maps.base.is_none();
        let grain = if is_a_texel { 2.0 * (after - before) } else { before + after - 2.0 * colour };
        Some(Self { colour, place: place_of(&colour), is_grainy: grain.amax() > LEAST_GRAIN })
    }
}

fn modes_of(mut left: Vec<Sample>) -> Modes {
    const BANDWIDTH: f32 = 0.1;
    const FEWEST_SAMPLES: usize = 16;
    const LEAST_SHARE: f32 = 0.04;
    const LEAST_GRAINY_SHARE: f32 = 0.3;
    const SEEDS: usize = 32;
    const ROUNDS: usize = 5;
    /// A mode's reach, as a multiple of the median distance from it.
    const REACH: f32 = 1.9;
    /// In bandwidths: no two are nearer.
    const APART: f32 = 1.4;
    let fewest = FEWEST_SAMPLES.max((LEAST_SHARE * left.len() as f32) as usize);
    let mean = |samples: &[Sample]| samples.iter().map(|it| it.colour).sum::<Vector>() / samples.len().max(1) as f32;
    let mut modes = Modes::new();
    for _ in 0..MOST_MODES {
        let near =
            |middle: Vector| left.iter().filter(move |it| (it.place - middle).norm_squared() < BANDWIDTH * BANDWIDTH);
        let seeds = left.iter().step_by(left.len().div_ceil(SEEDS).max(1));
        let Some(mut middle) = seeds.map(|seed| seed.place).max_by_key(|&seed| near(seed).count()) else { break };
        let mut members = Vec::new();
        for _ in 0..ROUNDS {
            members = near(middle).copied().collect();
            middle = place_of(&mean(&members));
        }
        if members.len() < fewest {
            break;
        }
        let distance = |sample: &Sample| (sample.place - middle).norm();
        let half = members.len() / 2;
        let spread = distance(members.select_nth_unstable_by_key(half, |it| distance(it).to_bits()).1);
        if members.iter().filter(|it| it.is_grainy).count() as f32 > LEAST_GRAINY_SHARE * members.len() as f32 {
            modes.push((mean(&members), (REACH * spread).min(BANDWIDTH)));
        }
        left.retain(|it| distance(it) > APART * BANDWIDTH);
    }
    modes
}
