//! Makes the winding of each connected piece consistent and outward.

use nalgebra::Vector3;

use crate::geometry::{Point, Triangle, area_normal};
use crate::mesh::adjacency::Adjacency;

/// Sums over a piece whose triangles agree with one another.
#[derive(Clone, Default)]
struct Sums {
    area: f64,
    flipped_area: f64,
    /// Of the position, which is three times the signed volume about the origin.
    flux: f64,
    moment: Vector3<f64>,
    normal: Vector3<f64>,
}

/// For each triangle, whether it must be turned over.
pub fn orient(positions: &[Point], triangles: &[Triangle], adjacency: &Adjacency) -> Vec<bool> {
    let (pieces, mut flips) = adjacency.wound_sheets(triangles);
    let mut sums = vec![Sums::default(); pieces.count];
    for ((&triangle, &piece), &is_flipped) in triangles.iter().zip(&pieces.of).zip(&flips) {
        sums[piece as usize].add(positions, triangle, is_flipped);
    }
    let is_inside_out = Vec::from_iter(sums.iter().map(Sums::is_inside_out));
    flips.iter_mut().zip(pieces.of).for_each(|(flip, piece)| *flip ^= is_inside_out[piece as usize]);
    flips
}

impl Sums {
    fn add(&mut self, positions: &[Point], triangle: Triangle, is_flipped: bool) {
        let normal = area_normal(positions, triangle).cast::<f64>() * if is_flipped { -0.5 } else { 0.5 };
        let corner = |number: usize| positions[triangle[number] as usize].coords.cast::<f64>();
        let (centre, area) = ((corner(0) + corner(1) + corner(2)) / 3.0, normal.norm());
        self.area += area;
        self.flipped_area += if is_flipped { area } else { 0.0 };
        self.flux += centre.dot(&normal);
        self.moment += centre * area;
        self.normal += normal;
    }

    fn is_mostly_flipped(&self) -> bool {
        self.flipped_area > self.area / 2.0
    }

    /// By the sign of the volume about the piece's own centroid, which suits open pieces too.
    fn is_inside_out(&self) -> bool {
        const SHEET_BULGE: f64 = 0.02;
        const ROUNDING: f64 = 1e-6;
        let volume = (self.flux - (self.moment / self.area).dot(&self.normal)) / 3.0;
        // A sheet has no outside, so most of it stays as the file had it. A closed thin plate still has one.
        let is_sheet = volume.abs() < SHEET_BULGE * self.normal.norm() * self.area.sqrt() + ROUNDING * self.area;
        if is_sheet { self.is_mostly_flipped() } else { volume < 0.0 }
    }
}
