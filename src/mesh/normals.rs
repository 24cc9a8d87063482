//! Area-weighted normals that stay apart across creases.

use rayon::prelude::*;

use super::adjacency::Adjacency;
use super::{Point, Triangle, Vector, area_normal};

/// Faces that meet at this angle or less (180° is flat) do not share normals.
const CREASE_DEG: f32 = 135.0;

/// What the file says about the edge between two triangles.
#[derive(Clone, Copy, PartialEq)]
pub enum Joint {
    /// A polygon's diagonal.
    Smooth,
    Sharp,
    ByAngle,
}

/// Corners grouped into fans: runs round a vertex that no crease interrupts.
pub struct Fans {
    pub of_corner: Vec<u32>,
    pub normals: Vec<Vector>,
}

pub fn find_fans(
    positions: &[Point],
    triangles: &[Triangle],
    adjacency: &Adjacency,
    joint: impl Fn(usize, usize) -> Joint + Sync,
) -> Fans {
    let corners = triangles.as_flattened();
    let face_normals: Vec<Vector> = triangles.par_iter().map(|&triangle| area_normal(positions, triangle)).collect();
    let cosine = (180.0 - CREASE_DEG).to_radians().cos();
    let is_smooth = |a: usize, b: usize| match joint(a, b) {
        Joint::ByAngle => {
            let (a, b) = (face_normals[a].cast::<f64>(), face_normals[b].cast::<f64>());
            // The margin keeps an exact 45° chamfer sharp in spite of rounding.
            a.dot(&b) > f64::from(cosine + 1e-3) * a.norm() * b.norm()
        }
        joint => joint == Joint::Smooth,
    };

    // A Möbius strip keeps one edge whose faces disagree.
    let joins = |side: usize| {
        adjacency
            .twin(side)
            .is_some_and(|twin| twin > side && corners[side] != corners[twin] && is_smooth(side / 3, twin / 3))
    };
    let joins: Vec<bool> = (0..corners.len()).into_par_iter().with_min_len(4096).map(joins).collect();

    let fans = adjacency.fans(|side| joins[side]);
    let mut normals = vec![Vector::zeros(); fans.count];
    for (corner, &fan) in fans.of.iter().enumerate() {
        normals[fan as usize] += face_normals[corner / 3];
    }
    for normal in &mut normals {
        *normal = unit(*normal).unwrap_or_else(Vector::z);
    }
    Fans { of_corner: fans.of, normals }
}

/// `None` for a zero or non-finite vector.
pub fn unit(vector: Vector) -> Option<Vector> {
    let unit = vector.cast::<f64>().normalize().cast::<f32>();
    unit.iter().all(|value| value.is_finite()).then_some(unit)
}
