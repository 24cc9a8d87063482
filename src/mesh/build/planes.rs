//! Tells a flat face from one facet of a curve.

use rustc_hash::FxHashSet;

use crate::geometry::{Vector, unit};
use crate::mesh::flat_regions::FlatRegions;

/// About a tenth of a degree, in radians.
const FLATNESS: f32 = 1.73e-3;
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
        let normals = Vec::from_iter(area_normals.iter().map(|&normal| unit(normal)));
        let regions = FlatRegions::new(&normals, FLATNESS, &smooth_neighbour);
        let plane = |triangles: &[u32]| {
            let area_normal: Vector = triangles.iter().map(|&triangle| area_normals[triangle as usize]).sum();
            Plane { area_normal, is_flat_face: triangles.len() > 1 && area_normal.norm() / 2.0 >= SMALLEST_FLAT_FACE }
        };
        let mut planes = Self { list: regions.iter().map(plane).collect(), of_triangle: regions.of_triangle };
        planes.rule_out_facets(&smooth_neighbour);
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
