//! Where one surface passes through another.

use nalgebra::{Point3, Vector3};
use rayon::prelude::*;

use super::borders::is_a_border;
use crate::mesh::Mesh;
use crate::mesh::analysis::curve::{Curve, CurvePoint, Segment, chain, key_of};
use crate::mesh::analysis::scatter::SurfacePoint;
use crate::mesh::disjoint;

/// In radii. A corner this near a plane is in it.
const THICKNESS: f64 = 2e-6;
/// About 14°. Two surfaces of one colour that cross at less than this look like one.
const SHALLOW_COSINE: f64 = 0.97;
/// A larger piece is a scan, and searching it for folds through itself would take long and find noise.
const MOST_TRIANGLES_FOR_SELF: usize = 12_000;
/// For each triangle. It bounds the time for a heap of triangles in one place.
const MOST_CANDIDATES: usize = 400;

struct Face {
    triangle: usize,
    indices: [u32; 3],
    corners: [Point3<f64>; 3],
    normal: Vector3<f64>,
}

/// Where a side of one face meets the other's plane.
#[derive(Clone, Copy)]
struct Piercing {
    position: Point3<f64>,
    key: u64,
}

pub fn find(mesh: &Mesh) -> Vec<Curve> {
    let pieces = disjoint::pieces(mesh.positions.len(), &mesh.triangles);
    let piece_of = |triangle: usize| pieces.of[mesh.triangles[triangle][0] as usize];
    let mut counts = vec![0; pieces.count];
    (0..mesh.triangles.len()).for_each(|triangle| counts[piece_of(triangle) as usize] += 1);
    let size_of = |triangle: usize| {
        let [a, b, c] = mesh.corners(triangle);
        (b - a).norm().max((c - b).norm()).max((a - c).norm())
    };
    let sizes: Vec<f32> = (0..mesh.triangles.len()).map(size_of).collect();
    let bvh = mesh.bvh();
    let labels = bvh.node_labels(piece_of);

    // Each pair is left to its smaller triangle, which has few neighbours.
    let with_larger = |triangle: usize| {
        let skipped = Some(piece_of(triangle)).filter(|&piece| counts[piece as usize] > MOST_TRIANGLES_FOR_SELF);
        let own = mesh.triangles[triangle];
        let is_candidate = |&other: &usize| {
            (sizes[other], other) > (sizes[triangle], triangle)
                && Some(piece_of(other)) != skipped
                && !mesh.triangles[other].iter().any(|corner| own.contains(corner))
        };
        let near = bvh.near(mesh.corners(triangle), sizes[triangle], &labels, skipped).take(MOST_CANDIDATES);
        let mut face = None;
        near.filter(is_candidate)
            .filter_map(|other| {
                crossing(mesh, face.get_or_insert_with(|| Face::new(mesh, triangle)), &Face::new(mesh, other))
            })
            .collect::<Vec<_>>()
    };
    let segments: Vec<Segment> = (0..mesh.triangles.len()).into_par_iter().flat_map_iter(with_larger).collect();
    chain(&segments)
}

impl Face {
    fn new(mesh: &Mesh, triangle: usize) -> Self {
        let corners = mesh.corners(triangle).map(|corner| corner.cast::<f64>());
        let normal = (corners[1] - corners[0]).cross(&(corners[2] - corners[0])).try_normalize(0.0).unwrap_or_default();
        Self { triangle, indices: mesh.triangles[triangle], corners, normal }
    }

    /// In order along `direction`.
    fn piercings(&self, other: &Self, direction: Vector3<f64>) -> Option<[Piercing; 2]> {
        let heights = self.corners.map(|corner| (corner - other.corners[0]).dot(&other.normal) - THICKNESS);
        let mut found = (0..3)
            .map(|k| [k, (k + 1) % 3])
            .filter(|&[a, b]| (heights[a] > 0.0) != (heights[b] > 0.0))
            .map(|[a, b]| {
                let ends = [self.indices[a].min(self.indices[b]), self.indices[a].max(self.indices[b])];
                let position = self.corners[a].lerp(&self.corners[b], heights[a] / (heights[a] - heights[b]));
                Piercing { position, key: key_of((ends, other.triangle)) }
            });
        let (a, b) = (found.next()?, found.next()?);
        Some(if (b.position - a.position).dot(&direction) > 0.0 { [a, b] } else { [b, a] })
    }
}

/// Möller 1997: each face cuts the other's plane in a stretch of one line, and they cross where those overlap.
fn crossing(mesh: &Mesh, first: &Face, second: &Face) -> Option<Segment> {
    const PARALLEL_SINE: f64 = 0.01;
    let direction = first.normal.cross(&second.normal).try_normalize(PARALLEL_SINE)?;
    let [a, b] = [first.piercings(second, direction)?, second.piercings(first, direction)?];
    let along = |piercing: &Piercing| piercing.position.coords.dot(&direction);
    let start = if along(&a[0]) > along(&b[0]) { a[0] } else { b[0] };
    let end = if along(&a[1]) < along(&b[1]) { a[1] } else { b[1] };
    let middle = |face: &Face| SurfacePoint::on(mesh, face.triangle, [1.0 / 3.0; 3]);
    let is_seen =
        || first.normal.dot(&second.normal).abs() < SHALLOW_COSINE || is_a_border(mesh, [first, second].map(middle));
    let triangles = [first.triangle as u32, second.triangle as u32];
    (along(&end) - along(&start) > THICKNESS && is_seen()).then(|| Segment {
        keys: [start.key, end.key],
        points: [start, end].map(|piercing| CurvePoint { position: piercing.position.cast(), weight: 1.0, triangles }),
    })
}
