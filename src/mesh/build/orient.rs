//! Makes the winding of each connected piece consistent and outward.

use nalgebra::Vector3;

use crate::geometry::{Point, Triangle, area_normal};
use crate::mesh::adjacency::Adjacency;

/// Sums over a piece whose triangles agree with one another.
#[derive(Default)]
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
    let corners = triangles.as_flattened();
    let mut flips = vec![false; triangles.len()];
    let mut seen = vec![false; triangles.len()];
    let mut piece = Vec::new();
    for seed in 0..triangles.len() {
        if std::mem::replace(&mut seen[seed], true) {
            continue;
        }
        piece.clear();
        piece.push(seed);
        let mut visited = 0;
        while let Some(&triangle) = piece.get(visited) {
            visited += 1;
            for side in 3 * triangle..3 * triangle + 3 {
                if let Some(twin) = adjacency.twin(side).filter(|twin| !seen[twin / 3]) {
                    seen[twin / 3] = true;
                    // Neighbours that agree run along their edge in opposite directions.
                    flips[twin / 3] = flips[triangle] ^ (corners[side] == corners[twin]);
                    piece.push(twin / 3);
                }
            }
        }

        if Sums::over(positions, triangles, &piece, &flips).is_inside_out() {
            piece.iter().for_each(|&triangle| flips[triangle] ^= true);
        }
    }
    flips
}

impl Sums {
    fn over(positions: &[Point], triangles: &[Triangle], piece: &[usize], flips: &[bool]) -> Self {
        let mut sums = Self::default();
        for &triangle in piece {
            let normal =
                area_normal(positions, triangles[triangle]).cast::<f64>() * if flips[triangle] { -0.5 } else { 0.5 };
            let corners = triangles[triangle].map(|index| positions[index as usize].coords.cast::<f64>());
            let centre = corners.iter().sum::<Vector3<f64>>() / 3.0;
            let area = normal.norm();
            sums.area += area;
            sums.flipped_area += if flips[triangle] { area } else { 0.0 };
            sums.flux += centre.dot(&normal);
            sums.moment += centre * area;
            sums.normal += normal;
        }
        sums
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
