//! Makes the winding of each connected piece consistent and outward, and finds the volume within.

use nalgebra::Vector3;

use crate::geometry::{Bounds, Point, Triangle, area_normal};
use crate::mesh::adjacency::Adjacency;

/// A cavity is sought only within this many of the largest solids, which keeps the search linear.
const MOST_HOLLOW_SOLIDS: usize = 64;

pub struct Winding {
    /// For each triangle, whether it must be turned over.
    pub flips: Vec<bool>,
    /// It means something only if the surface is closed.
    pub volume: f64,
}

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

/// A closed piece.
struct Solid {
    /// Negative if the file has it facing inward.
    volume: f64,
    bounds: Bounds,
}

pub fn orient(
    positions: &[Point],
    triangles: &[Triangle],
    adjacency: &Adjacency,
    is_doubled: impl Fn(usize) -> bool,
) -> Winding {
    let corners = triangles.as_flattened();
    let mut flips = vec![false; triangles.len()];
    let mut seen = vec![false; triangles.len()];
    let mut piece = Vec::new();
    let mut solids = Vec::new();
    let mut volume_of_the_rest = 0.0;
    for seed in 0..triangles.len() {
        if std::mem::replace(&mut seen[seed], true) {
            continue;
        }
        piece.clear();
        piece.push(seed);
        let mut visited = 0;
        let mut is_closed = true;
        while let Some(&triangle) = piece.get(visited) {
            visited += 1;
            for side in 3 * triangle..3 * triangle + 3 {
                is_closed &= adjacency.twin(side).is_some();
                if let Some(twin) = adjacency.twin(side).filter(|twin| !seen[twin / 3]) {
                    seen[twin / 3] = true;
                    // Neighbours that agree run along their edge in opposite directions.
                    flips[twin / 3] = flips[triangle] ^ (corners[side] == corners[twin]);
                    piece.push(twin / 3);
                }
            }
        }

        let sums = Sums::over(positions, triangles, &piece, &flips);
        let volume_as_given = if sums.is_mostly_flipped() { -sums.flux / 3.0 } else { sums.flux / 3.0 };
        if is_closed {
            let points =
                piece.iter().flat_map(|&triangle| &triangles[triangle]).map(|&index| &positions[index as usize]);
            solids.push(Solid { volume: volume_as_given, bounds: Bounds::of(points) });
        } else if !is_doubled(seed) {
            // Where solids share edges, only the file's winding tells what is inside. A shared wall counts for neither.
            volume_of_the_rest += volume_as_given;
        }
        if sums.is_inside_out() {
            piece.iter().for_each(|&triangle| flips[triangle] ^= true);
        }
    }
    Winding { flips, volume: volume_of_the_rest.abs() + volume_of(solids) }
}

/// A solid within another that faces the other way is a cavity.
fn volume_of(mut solids: Vec<Solid>) -> f64 {
    solids.sort_by(|a, b| b.volume.abs().total_cmp(&a.volume.abs()));
    let mut signs: Vec<f64> = Vec::with_capacity(solids.len());
    for (index, solid) in solids.iter().enumerate() {
        let around =
            solids[..index.min(MOST_HOLLOW_SOLIDS)].iter().rposition(|larger| larger.bounds.contains(solid.bounds));
        let is_cavity = around.is_some_and(|around| signs[around] > 0.0 && solids[around].volume * solid.volume < 0.0);
        signs.push(if is_cavity { -1.0 } else { 1.0 });
    }
    solids.iter().zip(signs).map(|(solid, sign)| sign * solid.volume.abs()).sum::<f64>().max(0.0)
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
