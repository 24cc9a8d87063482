//! The space within one piece of a surface. Other pieces may pass through it, and do not count.

use std::f32::consts::TAU;

use super::Station;
use super::patches::LEAST_RADIUS;
use crate::geometry::{Point, Vector, tangents};
use crate::mesh::Mesh;
use crate::mesh::analysis::bvh::{Bvh, Nearest, Ray};
use crate::mesh::disjoint::Labels;

pub struct Lumen<'a> {
    pub mesh: &'a Mesh,
    pub bvh: &'a Bvh,
    pub sheets: &'a Labels,
    pub piece: u32,
    /// The piece is a pipe with a thick wall, so its lumen is outside the solid.
    pub is_a_bore: bool,
}

impl Lumen<'_> {
    pub fn wall_near(&self, point: Point, reach: f32) -> Option<Nearest> {
        self.bvh.nearest(self.mesh, point, reach, |triangle| self.sheets.of[triangle] == self.piece)
    }

    /// A point that has strayed through the wall, brought back to half-way across the lumen. `None` if it is within.
    pub fn brought_back(&self, point: Point, wall: Nearest, widest: f32) -> Option<Point> {
        // The nearest point is often on an edge, where one triangle's normal tells nothing. A ray at its middle does.
        let to_the_middle = self.mesh.centroid(wall.triangle) - point;
        let (_, met) = self.first_wall(point, to_the_middle.try_normalize(0.0)?, 2.0 * to_the_middle.norm())?;
        (to_the_middle.dot(&self.inward(met)?) > 0.0).then_some(())?;
        let across = (wall.point - point).try_normalize(0.0)?;
        let from = wall.point + across * (0.1 * LEAST_RADIUS);
        Some(from + across * self.room(from, across, widest).unwrap_or(widest) / 2.0)
    }

    pub fn inward(&self, triangle: usize) -> Option<Vector> {
        Some(self.mesh.face_normal(triangle)? * if self.is_a_bore { 1.0 } else { -1.0 })
    }

    /// How far it is to the wall along a unit direction, if that is within `reach`.
    pub fn room(&self, from: Point, direction: Vector, reach: f32) -> Option<f32> {
        self.first_wall(from, direction, reach).map(|(distance, _)| distance)
    }

    /// Its distance and its triangle.
    fn first_wall(&self, from: Point, direction: Vector, reach: f32) -> Option<(f32, usize)> {
        let mut first = None;
        self.bvh.cast(
            Ray { origin: from.cast(), direction: direction.cast(), length: reach.into() },
            |triangle, ray| {
                if self.sheets.of[triangle] == self.piece
                    && let Some(hit) = ray.meets(self.mesh.corners(triangle))
                {
                    ray.length = hit.distance;
                    first = Some((hit.distance as f32, triangle));
                }
            },
        );
        first
    }

    /// There is wall in most directions, as in a bore and not in the gap between two pipes.
    pub fn surrounds(&self, ball: Station) -> bool {
        const MOST_OPEN: usize = 3;
        /// In radii.
        const FURTHEST_WALL: f32 = 3.5;
        let faces = (0..6).map(|face| Vector::ith(face / 2, [1.0, -1.0][face % 2]));
        let corners = (0..8).map(|corner| Vector::from_fn(|axis, _| [1.0, -1.0][corner >> axis & 1]).normalize());
        let mut open =
            faces.chain(corners).filter(|&way| self.room(ball.centre, way, FURTHEST_WALL * ball.radius).is_none());
        open.nth(MOST_OPEN).is_none()
    }

    /// There is wall all round it, as in a tube and not in a slab or beyond an open end.
    pub fn encloses(&self, station: Station, along: Vector) -> bool {
        const SPOKES: usize = 8;
        /// In radii.
        const FURTHEST_WALL: f32 = 2.6;
        let [east, north] = tangents(along);
        let spokes = (0..SPOKES).map(|step| (TAU * step as f32 / SPOKES as f32).sin_cos());
        spokes.into_iter().all(|(sin, cos)| {
            self.room(station.centre, east * cos + north * sin, FURTHEST_WALL * station.radius).is_some()
        })
    }
}
