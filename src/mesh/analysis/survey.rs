//! A rough measure of a mesh from its six sides, from which `mesh::stance` tells its top and its front.
//!
//! It is taken from points spread evenly over the surface, so it costs about the same for any mesh.

use std::array::from_fn;

use nalgebra::Vector2;

use super::scatter;
use crate::geometry::{Bounds, Point, Side, Vector, ease};
use crate::mesh::Mesh;

const SAMPLES: usize = 12_000;

#[derive(Debug)]
pub struct Survey {
    pub samples: Vec<Sample>,
    /// Of the mesh, which is centred.
    pub size: Vector,
    /// The area that each sample stands for.
    pub sample_area: f32,
    /// For each axis, the share of the surface that has a mirror image across it.
    pub symmetry: Vector,
    /// In the order of [`Side::ALL`].
    sights: [Sight; 6],
}

#[derive(Debug)]
pub struct Sample {
    pub place: Vector,
    pub normal: Vector,
    /// One over the size of its triangle. Modellers spend triangles where people look.
    pub fineness: f32,
}

/// What is seen from one side.
#[derive(Clone, Copy, Debug)]
pub struct Sight {
    /// How much normals that are close together differ, from 0 to 1.
    pub roughness: f32,
    /// The mean logarithm of the triangles' number for their area.
    pub fineness: f32,
    /// The share that faces the eye squarely.
    pub flatness: f32,
}

impl Survey {
    pub fn of(mesh: &Mesh) -> Self {
        let sample = |point: scatter::SurfacePoint| {
            Some(Sample {
                place: mesh.point_in(point.triangle, point.weights).coords,
                normal: mesh.face_normal(point.triangle)?,
                fineness: (mesh.triangle_area(point.triangle) + 1e-9).sqrt().recip(),
            })
        };
        let samples: Vec<Sample> = scatter::evenly(mesh, SAMPLES).filter_map(sample).collect();
        let size: Vector = Bounds::of(&*mesh.hull() as &[Point]).size().cast().map(|side: f32| side.max(1e-4));
        let area: f32 = (0..mesh.triangles.len()).map(|triangle| mesh.triangle_area(triangle)).sum();
        Self {
            size,
            sample_area: area / SAMPLES as f32,
            symmetry: symmetry(&samples, size),
            sights: Side::ALL.map(|side| Sight::from(side, &samples, size)),
            samples,
        }
    }

    /// What is seen from a side, less what is seen from its opposite. Each is from -1 to 1.
    pub fn contrast(&self, side: Side) -> Sight {
        const ROUGHNESS_GAIN: f32 = 8.0;
        let [own, opposite] = [side, side.opposite()].map(|side| self.sights[side.number()]);
        Sight {
            roughness: (ROUGHNESS_GAIN * (own.roughness - opposite.roughness)).tanh(),
            fineness: (own.fineness - opposite.fineness).tanh(),
            flatness: own.flatness - opposite.flatness,
        }
    }

    /// From 0 for what is built square to its axes, to 1 for what has grown.
    pub fn organic_share(&self) -> f32 {
        let square = self.samples.iter().filter(|sample| sample.normal.amax() > 0.98).count();
        ease(0.5, 0.2, square as f32 / self.samples.len().max(1) as f32)
    }

    /// Of the samples that are chosen. `None` if there are none.
    pub fn mean_place(&self, weight: impl Fn(&Sample) -> f32) -> Option<Vector> {
        let weighted = self.samples.iter().map(|sample| sample.place.push(1.0) * weight(sample));
        let sum: nalgebra::Vector4<f32> = weighted.sum();
        (sum.w > 0.0).then(|| sum.xyz() / sum.w)
    }
}

fn symmetry(samples: &[Sample], size: Vector) -> Vector {
    /// Along the longest side.
    const CELLS: usize = 28;
    let cell = |place: Vector| {
        let along = (place / size.max()).map(|share| (((share + 0.5) * CELLS as f32) as usize).min(CELLS - 1));
        (along.x * CELLS + along.y) * CELLS + along.z
    };
    let mut is_occupied = vec![false; CELLS.pow(3)];
    samples.iter().for_each(|sample| is_occupied[cell(sample.place)] = true);
    Vector::from_fn(|axis, _| {
        let has_an_image =
            |sample: &&Sample| is_occupied[cell(sample.place - Vector::ith(axis, 2.0 * sample.place[axis]))];
        samples.iter().filter(has_an_image).count() as f32 / samples.len().max(1) as f32
    })
}

impl Sight {
    fn from(side: Side, samples: &[Sample], size: Vector) -> Self {
        const CELLS: usize = 20;
        /// In radii. What is further than this behind the nearest in its cell is hidden.
        const DEPTH: f32 = 0.06;
        const TINY: f32 = 1e-9;
        let cell = |sample: &Sample| {
            let shares: Vector2<f32> = side.across(sample.place.component_div(&size));
            let [column, row] = from_fn(|k| (((shares[k] + 0.5) * CELLS as f32) as usize).min(CELLS - 1));
            row * CELLS + column
        };
        let mut nearest = [f32::MIN; CELLS * CELLS];
        for sample in samples {
            nearest[cell(sample)] = nearest[cell(sample)].max(side.along(sample.place));
        }
        let mut normals = [(Vector::zeros(), 0.0); CELLS * CELLS];
        let (mut seen, mut fineness, mut flatness) = (TINY, 0.0, 0.0);
        for sample in samples.iter().filter(|sample| side.along(sample.place) > nearest[cell(sample)] - DEPTH) {
            let (facing, (sum, count)) = (side.along(sample.normal), &mut normals[cell(sample)]);
            (*sum, *count) = (*sum + sample.normal * facing.signum(), *count + 1.0);
            seen += facing.abs();
            fineness += facing.abs() * 2.0 * sample.fineness.ln();
            flatness += facing.abs().powi(9);
        }
        let spreads =
            Vec::from_iter(normals.iter().filter(|it| it.1 > 0.0).map(|(sum, count)| 1.0 - sum.norm() / count));
        let roughness = spreads.iter().sum::<f32>() / (spreads.len() as f32 + TINY);
        Self { roughness, fineness: fineness / seen, flatness: flatness / seen }
    }
}
