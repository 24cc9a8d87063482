//! Finds what a measure is taken from: the circle round a bore or a vessel, and the corners near a point.

use std::f32::consts::{PI, TAU};

use nalgebra::{Matrix3, Vector2, Vector3};
use rustc_hash::FxHashMap;

use super::Mesh;
use crate::geometry::{Point, Vector, tangents};

#[derive(Clone, Copy, Debug)]
pub struct Circle {
    pub centre: Point,
    /// Unit.
    pub axis: Vector,
    pub radius: f32,
    /// How far the surface strays from it, over the radius.
    roughness: f32,
    is_closed: bool,
}

/// Where a plane cuts the smooth surface round a point.
#[derive(Default)]
struct Slice {
    points: Vec<Point>,
    /// Those on edges at which the surface bends. A faceted cylinder has only these on its true circle.
    bends: Vec<Point>,
    is_closed: bool,
}

impl Circle {
    pub fn at(&self, turn: f32) -> Point {
        let ([east, north], (sin, cos)) = (tangents(self.axis), (TAU * turn).sin_cos());
        self.centre + (east * cos + north * sin) * self.radius
    }

    /// A slanted cut through a tube is larger, and less round.
    fn fault(&self) -> f32 {
        self.radius * (1.0 + 2.0 * self.roughness)
    }
}

impl Mesh {
    /// The narrowest cross-section through a point of a triangle. `None` if the surface is not round there.
    pub fn circle_through(&self, triangle: usize, point: Point) -> Option<Circle> {
        const TRIES: usize = 24;
        const HALVINGS: i32 = 9;
        /// Keeps the plane off the triangle's own corners.
        const INSET: f32 = 0.02;
        let point = point.lerp(&self.centroid(triangle), INSET);
        let normal = self.face_normal(triangle)?;
        let [east, north] = tangents(normal);
        let circle = |axis: Vector| self.slice(triangle, point, axis).fitted(point, axis);
        let better = |a: Circle, b: Circle| if b.fault() < a.fault() { b } else { a };
        let axes = (0..TRIES)
            .map(|step| (PI * step as f32 / TRIES as f32).sin_cos())
            .map(|(sin, cos)| east * cos + north * sin);
        let mut best = axes.filter_map(circle).reduce(better)?;
        for step in (0..2 * HALVINGS).map(|round| 0.15 * 0.5f32.powi(round / 2)) {
            let sideways = normal.cross(&best.axis).normalize();
            // An arc that is tipped this way would seem tighter than it is. A ring cannot.
            let tipped = if best.is_closed { sideways.cross(&best.axis) } else { Vector::zeros() };
            let nearby = [sideways, -sideways, tipped, -tipped].map(|way| circle((best.axis + way * step).normalize()));
            let was_closed = best.is_closed;
            best = nearby.into_iter().flatten().filter(|other| other.is_closed || !was_closed).fold(best, better);
        }
        Some(best)
    }

    fn slice(&self, start: usize, through: Point, axis: Vector) -> Slice {
        /// About 50°. A sharper edge ends the surface.
        const SMOOTH_COSINE: f32 = 0.64;
        const FLAT_COSINE: f32 = 0.999_99;
        let height = |position: usize| (self.positions[position] - through).dot(&axis);
        let crossed = |triangle: usize| {
            (3 * triangle..3 * triangle + 3).filter(move |&side| {
                let [a, b] = self.ends(side).map(height);
                (a > 0.0) != (b > 0.0)
            })
        };
        let mut slice = Slice::default();
        for first in crossed(start) {
            let mut exit = Some(first).filter(|_| !slice.is_closed);
            while let Some(side) = exit {
                let [a, b] = self.ends(side);
                let point = self.positions[a].lerp(&self.positions[b], height(a) / (height(a) - height(b)));
                let bend = |twin: usize| Some(self.face_normal(side / 3)?.dot(&self.face_normal(twin / 3)?));
                let twin =
                    self.adjacency.twin(side).filter(|&twin| bend(twin).is_none_or(|cosine| cosine > SMOOTH_COSINE));
                slice.points.push(point);
                slice.bends.extend(twin.and_then(bend).is_none_or(|cosine| cosine < FLAT_COSINE).then_some(point));
                slice.is_closed = twin.is_some_and(|twin| twin / 3 == start);
                exit =
                    twin.filter(|_| !slice.is_closed).and_then(|twin| crossed(twin / 3).find(|&other| other != twin));
            }
        }
        slice
    }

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

impl Slice {
    /// By least squares (Kåsa 1976).
    fn fitted(&self, origin: Point, axis: Vector) -> Option<Circle> {
        const FEWEST_POINTS: usize = 5;
        const MOST_ROUGHNESS: f64 = 0.16;
        /// The length of the points' mean direction, for an arc of about a quarter turn.
        const MOST_LOPSIDED: f64 = 0.92;
        let points = if self.bends.len() >= FEWEST_POINTS { &self.bends } else { return None };
        let [east, north] = tangents(axis);
        let flatten =
            |point: &Point| Vector2::new((point - origin).dot(&east), (point - origin).dot(&north)).cast::<f64>();
        let (mut normal, mut wanted) = (Matrix3::zeros(), Vector3::zeros());
        for place in points.iter().map(flatten) {
            normal += place.push(1.0) * place.push(1.0).transpose();
            wanted += place.push(1.0) * place.norm_squared();
        }
        let centre = (normal.try_inverse()? * wanted).xy() / 2.0;
        let radius = points.iter().map(|point| (flatten(point) - centre).norm()).sum::<f64>() / points.len() as f64;
        // The point itself counts too, or a flat between two fillets would pass.
        let spokes = || self.points.iter().chain([&origin]).map(|point| (flatten(point) - centre) / radius);
        let count = (self.points.len() + 1) as f64;
        let roughness = (spokes().map(|spoke| (spoke.norm() - 1.0).powi(2)).sum::<f64>() / count).sqrt();
        let is_round = roughness < MOST_ROUGHNESS
            && (centre.norm() / radius - 1.0).abs() < 2.0 * MOST_ROUGHNESS
            && (spokes().sum::<Vector2<f64>>() / count).norm() < MOST_LOPSIDED;
        is_round.then(|| Circle {
            centre: origin + east * centre.x as f32 + north * centre.y as f32,
            axis,
            radius: radius as f32,
            roughness: roughness as f32,
            is_closed: self.is_closed,
        })
    }
}
