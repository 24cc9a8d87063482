//! The corners that a click snaps to.

use std::f32::consts::PI;

use rustc_hash::FxHashMap;

use super::Mesh;
use crate::geometry::{Point, Vector};

impl Mesh {
    /// The corners and the points of sharp edges within `reach`.
    pub fn corners_near(&self, point: Point, reach: f32) -> Vec<Corner> {
        /// About 30°.
        const ALIKE_COSINE: f32 = 0.87;
        let mut facings: FxHashMap<u32, Facings> = FxHashMap::default();
        self.bvh().round(point, reach, |triangle, _| {
            let Some(normal) = self.face_normal(triangle) else { return };
            let corners = self.corners(triangle);
            for k in (0..3).filter(|&k| (corners[k] - point).norm() <= reach) {
                let known =
                    facings.entry(self.triangles[triangle][k]).or_insert(Facings { triangle, ..Facings::default() });
                known.angle += (corners[(k + 1) % 3] - corners[k]).angle(&(corners[(k + 2) % 3] - corners[k]));
                if known.normals.iter().all(|other| other.dot(&normal) < ALIKE_COSINE) {
                    known.normals.push(normal);
                }
            }
        });
        let corner = |(position, facings): (u32, Facings)| {
            let is_a_point = facings.normals.len() > 2 || facings.angle < 0.8 * PI;
            (is_a_point || facings.normals.len() == 2).then(|| Corner {
                point: self.positions[position as usize],
                triangle: facings.triangle,
                is_a_point,
            })
        };
        facings.into_iter().filter_map(corner).collect()
    }
}

pub struct Corner {
    pub point: Point,
    /// One that has it.
    pub triangle: usize,
    /// And not merely on an edge.
    pub is_a_point: bool,
}

/// Of the faces round a position.
#[derive(Default)]
struct Facings {
    normals: Vec<Vector>,
    angle: f32,
    triangle: usize,
}
