//! Makes the winding of each connected part consistent and outward.

use nalgebra::Vector3;

use super::adjacency::Adjacency;
use super::{Point, Triangle, area_normal};

/// For each triangle, whether it must be turned over.
pub fn find_flips(positions: &[Point], triangles: &[Triangle], adjacency: &Adjacency) -> Vec<bool> {
    let corners = triangles.as_flattened();
    let mut flips = vec![false; triangles.len()];
    let mut seen = vec![false; triangles.len()];
    let mut part = Vec::new();
    for seed in 0..triangles.len() {
        if std::mem::replace(&mut seen[seed], true) {
            continue;
        }
        part.clear();
        part.push(seed);
        let mut visited = 0;
        while let Some(&triangle) = part.get(visited) {
            visited += 1;
            for side in 3 * triangle..3 * triangle + 3 {
                if let Some(twin) = adjacency.twin(side).filter(|twin| !seen[twin / 3]) {
                    seen[twin / 3] = true;
                    // Neighbours that agree run along their edge in opposite directions.
                    flips[twin / 3] = flips[triangle] ^ (corners[side] == corners[twin]);
                    part.push(twin / 3);
                }
            }
        }
        if is_inside_out(positions, triangles, &part, &flips) {
            part.iter().for_each(|&triangle| flips[triangle] ^= true);
        }
    }
    flips
}

/// By the sign of the volume about the part's own centroid, which suits open parts too.
fn is_inside_out(positions: &[Point], triangles: &[Triangle], part: &[usize], flips: &[bool]) -> bool {
    let (mut area, mut flipped_area, mut flux) = (0.0, 0.0, 0.0);
    let (mut moment, mut normal_sum) = (Vector3::zeros(), Vector3::zeros());
    for &triangle in part {
        let normal =
            area_normal(positions, triangles[triangle]).cast::<f64>() * if flips[triangle] { -0.5 } else { 0.5 };
        let corners = triangles[triangle].map(|index| positions[index as usize].coords.cast::<f64>());
        let centre = corners.iter().sum::<Vector3<f64>>() / 3.0;
        let size = normal.norm();
        area += size;
        flipped_area += if flips[triangle] { size } else { 0.0 };
        flux += centre.dot(&normal);
        moment += centre * size;
        normal_sum += normal;
    }
    let volume = (flux - (moment / area).dot(&normal_sum)) / 3.0;
    // A sheet has no outside, so most of it stays as the file had it. A closed thin plate still has one.
    let is_sheet = volume.abs() < 0.02 * normal_sum.norm() * area.sqrt();
    if is_sheet { flipped_area > area / 2.0 } else { volume < 0.0 }
}
