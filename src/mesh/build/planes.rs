//! Groups triangles into planes, and tells a flat face from one facet of a curve.

use rustc_hash::FxHashSet;

use crate::geometry::Vector;

/// Between the unit normals of one plane: about a tenth of a degree, squared.
const FLATNESS: f32 = 3e-6;
/// In square radii. Anything smaller may be flat by chance.
const SMALLEST_FLAT_FACE: f32 = 0.002;
/// The facets of one curve are within this factor of their neighbours' area.
const LIKE_SIZE: f32 = 3.0;

pub struct Planes {
    pub of_triangle: Vec<u32>,
    pub list: Vec<Plane>,
}

#[derive(Clone, Copy)]
pub struct Plane {
    /// As long as twice its area.
    pub area_normal: Vector,
    /// It is meant to look flat, whatever rounds off its edges.
    pub is_flat_face: bool,
}

impl Planes {
    /// `smooth_neighbour` gives the triangle across a side, if their normals are shared.
    pub fn new(area_normals: &[Vector], smooth_neighbour: impl Fn(usize) -> Option<usize>) -> Self {
        let mut planes = Self::grow(area_normals, &smooth_neighbour);
        planes.rule_out_facets(&smooth_neighbour);
        planes
    }

    /// Each grows against its first triangle's normal, so that a gentle curve is not taken for flat.
    fn grow(area_normals: &[Vector], smooth_neighbour: &impl Fn(usize) -> Option<usize>) -> Self {
        const NONE: u32 = u32::MAX;
        let mut planes = Self { of_triangle: vec![NONE; area_normals.len()], list: Vec::new() };
        let mut open = Vec::new();
        for seed in 0..area_normals.len() {
            if planes.of_triangle[seed] != NONE {
                continue;
            }
            let number = planes.list.len() as u32;
            let normal = area_normals[seed].normalize();
            let mut area_normal = Vector::zeros();
            let mut count = 0;
            planes.of_triangle[seed] = number;
            open.push(seed);
            while let Some(triangle) = open.pop() {
                area_normal += area_normals[triangle];
                count += 1;
                for other in (3 * triangle..3 * triangle + 3).filter_map(smooth_neighbour) {
                    if planes.of_triangle[other] == NONE
                        && (area_normals[other].normalize() - normal).norm_squared() < FLATNESS
                    {
                        planes.of_triangle[other] = number;
                        open.push(other);
                    }
                }
            }
            planes
                .list
                .push(Plane { area_normal, is_flat_face: count > 1 && area_normal.norm() / 2.0 >= SMALLEST_FLAT_FACE });
        }
        planes
    }

    /// Three or more planes of like size in a row make a curve. Two make only a ridge.
    fn rule_out_facets(&mut self, smooth_neighbour: &impl Fn(usize) -> Option<usize>) {
        if !self.list.iter().any(|plane| plane.is_flat_face) {
            return;
        }
        let areas: Vec<f32> = self.list.iter().map(|plane| plane.area_normal.norm() / 2.0).collect();
        let pair =
            |side: usize| Some([side / 3, smooth_neighbour(side)?].map(|triangle| self.of_triangle[triangle] as usize));
        let are_alike = |&[a, b]: &[usize; 2]| {
            a != b
                && areas[a] >= SMALLEST_FLAT_FACE / LIKE_SIZE
                && areas[a].max(areas[b]) < LIKE_SIZE * areas[a].min(areas[b])
        };
        let alike: FxHashSet<[usize; 2]> = (0..3 * self.of_triangle.len()).filter_map(pair).filter(are_alike).collect();
        let mut counts = vec![0; self.list.len()];
        alike.iter().for_each(|&[plane, _]| counts[plane] += 1);
        for [plane, neighbour] in alike {
            self.list[plane].is_flat_face &= counts[plane] < 2 && counts[neighbour] < 2;
        }
    }
}
