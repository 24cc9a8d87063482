//! Curves on the surface, and joining loose segments into them.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::cut_mesh::CutMesh;
use crate::geometry::Point;

/// A closed one repeats its first point.
#[derive(Clone, Debug)]
pub struct Curve<P = CurvePoint> {
    pub points: Vec<P>,
}

#[derive(Clone, Copy, Debug)]
pub struct CurvePoint {
    pub position: Point,
    /// What the segment that leads here lies on: one triangle twice, or two that meet or cross there.
    pub triangles: [u32; 2],
}

/// Ends with the same key are the same place.
#[derive(Clone, Copy, Debug)]
pub struct Segment<P = CurvePoint> {
    pub keys: [u64; 2],
    pub points: [P; 2],
}

impl CurvePoint {
    pub fn on(triangle: usize, position: Point) -> Self {
        Self { position, triangles: [triangle as u32; 2] }
    }
}

impl Curve {
    pub fn is_closed(&self) -> bool {
        self.points[0].position == self.points[self.points.len() - 1].position
    }

    pub fn length(&self) -> f32 {
        self.points.windows(2).map(|pair| (pair[1].position - pair[0].position).norm()).sum()
    }
}

impl Segment {
    /// Its ends join those at the very same positions.
    pub fn between(triangle: usize, ends: [Point; 2]) -> Self {
        let keys = ends.map(|end| key_of(end.coords.map(f32::to_bits)));
        Self { keys, points: ends.map(|end| CurvePoint::on(triangle, end)) }
    }

    /// Where a function that is linear in the triangle is zero. `values` are at its corners.
    pub fn at_zero(cut_mesh: &CutMesh, triangle: usize, values: [f32; 3]) -> Option<Self> {
        let nodes = cut_mesh.corners(triangle);
        let above = values.map(|value| value > 0.0);
        let lone = (0..3).find(|&k| above[k] != above[(k + 1) % 3] && above[k] != above[(k + 2) % 3])?;
        let sides =
            [1, 2].map(|step| (lone + step) % 3).map(|k| if nodes[k] < nodes[lone] { [k, lone] } else { [lone, k] });
        let crossing = |[a, b]: [usize; 2]| {
            cut_mesh.places[nodes[a]].lerp(&cut_mesh.places[nodes[b]], values[a] / (values[a] - values[b]))
        };
        Some(Self {
            keys: sides.map(|[a, b]| key_of([nodes[a], nodes[b]])),
            points: sides.map(|side| CurvePoint::on(triangle, crossing(side))),
        })
    }
}

pub fn key_of(place: impl Hash) -> u64 {
    let mut hasher = FxHasher::default();
    place.hash(&mut hasher);
    hasher.finish()
}

/// A curve stops where more than two ends meet.
pub fn chain<P: Copy>(segments: &[Segment<P>]) -> Vec<Curve<P>> {
    // End `2s + k` is end k of segment s.
    let mut partners: Vec<Option<u32>> = vec![None; 2 * segments.len()];
    let mut first_ends: FxHashMap<u64, Option<u32>> = FxHashMap::default();
    first_ends.reserve(segments.len());
    for end in 0..partners.len() {
        let first_end = first_ends.entry(segments[end / 2].keys[end % 2]).or_insert(Some(end as u32));
        let Some(first) = first_end.filter(|&first| first as usize != end) else { continue };
        match partners[first as usize].take() {
            Some(second) => {
                partners[second as usize] = None;
                *first_end = None;
            }
            None => {
                partners[first as usize] = Some(end as u32);
                partners[end] = Some(first);
            }
        }
    }

    let mut used = vec![false; segments.len()];
    let (mut curves, mut points) = (Vec::new(), Vec::new());
    // Open curves first, from a loose end. All that is left then is loops.
    let loose = (0..partners.len()).filter(|&end| partners[end].is_none());
    for start in loose.chain((0..partners.len()).step_by(2)) {
        if used[start / 2] {
            continue;
        }
        points.clear();
        points.push(segments[start / 2].points[start % 2]);
        let mut entry = Some(start);
        while let Some(end) = entry.filter(|end| !std::mem::replace(&mut used[end / 2], true)) {
            points.push(segments[end / 2].points[(end ^ 1) % 2]);
            entry = partners[end ^ 1].map(|end| end as usize);
        }
        curves.push(Curve { points: points.clone() });
    }
    curves
}
