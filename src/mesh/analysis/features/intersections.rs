//! Where one surface passes through another.

use nalgebra::{Point3, Vector3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::borders::is_a_border;
use crate::geometry::Point;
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

/// What is known at rest of the intersections of a mesh that moves.
#[derive(Debug)]
pub struct Joints {
    groups: Groups,
    /// Within one group, where no pose changes them much.
    lasting: Vec<Segment>,
}

/// Two triangles of one group are not tried against each other.
#[derive(Debug)]
struct Groups {
    /// For each triangle. `ALONE` is no group.
    of: Vec<u32>,
    /// Its triangles leave all the searching to the others.
    idle: Option<u32>,
}

const ALONE: u32 = u32::MAX;

pub fn find(mesh: &Mesh) -> Vec<Curve> {
    chain(&Groups::large_pieces(mesh).search(mesh))
}

impl Joints {
    /// `bodies` are those of [`crate::mesh::motion::Posing`].
    pub fn new(rest: &Mesh, bodies: &[Option<u32>]) -> Self {
        let pieces = Groups::large_pieces(rest);
        let body_of = |triangle: usize| {
            let [a, b, c] = rest.triangles[triangle].map(|corner| bodies[corner as usize]);
            a.filter(|_| a == b && a == c).map_or(ALONE, |body| rest.positions.len() as u32 + body)
        };
        // A large piece is one group. It is that of its body, if it has only one.
        let mut of_piece = FxHashMap::default();
        for (triangle, &piece) in pieces.of.iter().enumerate().filter(|(_, piece)| **piece != ALONE) {
            let group = of_piece.entry(piece).or_insert(body_of(triangle));
            if *group != body_of(triangle) || *group == ALONE {
                *group = piece;
            }
        }
        let group_of = |(triangle, piece): (usize, &u32)| of_piece.get(piece).copied().unwrap_or(body_of(triangle));
        let of: Vec<u32> = pieces.of.iter().enumerate().map(group_of).collect();
        let mut counts = FxHashMap::<u32, usize>::default();
        of.iter().filter(|&&group| group != ALONE).for_each(|&group| *counts.entry(group).or_default() += 1);
        let idle = counts.into_iter().max_by_key(|&(group, count)| (count, group)).map(|(group, _)| group);
        let mut lasting = pieces.search(rest);
        lasting.retain(|segment| {
            let [a, b] = segment.points[0].triangles.map(|triangle| of[triangle as usize]);
            a == b && a != ALONE
        });
        Self { groups: Groups { of, idle }, lasting }
    }

    /// Only what moves against something else is searched again.
    pub fn intersections_in(&self, posed: &Mesh) -> Vec<Curve> {
        let carry = |segment: &Segment| Segment { points: segment.points.map(|at| posed.carry_point(at)), ..*segment };
        chain(&self.lasting.iter().map(carry).chain(self.groups.search(posed)).collect::<Vec<_>>())
    }
}

impl Groups {
    fn large_pieces(mesh: &Mesh) -> Self {
        let pieces = disjoint::pieces(mesh.positions.len(), &mesh.triangles);
        let mut of: Vec<u32> = mesh.triangles.iter().map(|corners| pieces.of[corners[0] as usize]).collect();
        let mut counts = vec![0; pieces.count];
        of.iter().for_each(|&piece| counts[piece as usize] += 1);
        of.iter_mut()
            .filter(|piece| counts[**piece as usize] <= MOST_TRIANGLES_FOR_SELF)
            .for_each(|piece| *piece = ALONE);
        Self { of, idle: None }
    }

    fn search(&self, mesh: &Mesh) -> Vec<Segment> {
        let size_of = |triangle: usize| {
            let [a, b, c] = mesh.corners(triangle);
            (b - a).norm().max((c - b).norm()).max((a - c).norm())
        };
        let sizes: Vec<f32> = (0..mesh.triangles.len()).map(size_of).collect();
        let bvh = mesh.bvh();
        let labels = bvh.node_labels(|triangle| self.of[triangle]);
        let is_idle = |triangle: usize| Some(self.of[triangle]) == self.idle;

        // Each pair is left to its smaller triangle, which has few neighbours.
        let with_larger = |triangle: usize| {
            let skipped = Some(self.of[triangle]).filter(|&group| group != ALONE);
            let own = mesh.triangles[triangle];
            let is_candidate = |&other: &usize| {
                (is_idle(other) || (sizes[other], other) > (sizes[triangle], triangle))
                    && Some(self.of[other]) != skipped
                    && !mesh.triangles[other].iter().any(|corner| own.contains(corner))
            };
            let least_size = if self.idle.is_some() { 0.0 } else { sizes[triangle] };
            let (corners, mut tried, mut found) = (mesh.corners(triangle), 0, Vec::new());
            let (plane, mut face) = (Plane::of(corners), None);
            bvh.near(corners, least_size, &labels, skipped, |other| {
                if is_candidate(&other)
                    && plane.parts(mesh.corners(other))
                    && Plane::of(mesh.corners(other)).parts(corners)
                {
                    found.extend(crossing(
                        mesh,
                        face.get_or_insert_with(|| Face::new(mesh, triangle)),
                        &Face::new(mesh, other),
                    ));
                }
                tried += 1;
                tried < MOST_CANDIDATES
            });
            found
        };
        let searching = (0..mesh.triangles.len()).into_par_iter().filter(|&triangle| !is_idle(triangle));
        searching.flat_map_iter(with_larger).collect()
    }
}

/// Rules most pairs out, for much less than it takes to find where they cross.
struct Plane {
    point: Point3<f64>,
    /// Of any length.
    normal: Vector3<f64>,
}

impl Plane {
    #[inline]
    fn of([a, b, c]: [Point; 3]) -> Self {
        let point = a.cast();
        Self { point, normal: (b.cast() - point).cross(&(c.cast() - point)) }
    }

    /// As [`Face::piercings`] finds: some of the corners are above it, and some are not.
    #[inline]
    fn parts(&self, [a, b, c]: [Point; 3]) -> bool {
        let least = THICKNESS * THICKNESS * self.normal.norm_squared();
        let is_above = |corner: Point| {
            let height = (corner.cast() - self.point).dot(&self.normal);
            u8::from((height > 0.0) & (height * height > least))
        };
        (is_above(a) + is_above(b) + is_above(c)) % 3 != 0
    }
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
        points: [start, end].map(|piercing| CurvePoint { position: piercing.position.cast(), triangles }),
    })
}
