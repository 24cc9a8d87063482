//! Takes what was found on the mesh at rest along into a pose. The methods are those of the posed mesh.

use nalgebra::UnitQuaternion;
use rayon::prelude::*;

use crate::geometry::{Point, Vector};
use crate::mesh::Mesh;
use crate::mesh::analysis::curve::{Curve, CurvePoint};
use crate::mesh::analysis::features::{Paint, Sphere};
use crate::mesh::analysis::grooves::Groove;
use crate::mesh::analysis::hatching::Hatching;
use crate::mesh::analysis::outline::Outline;

impl Mesh {
    pub fn turn_at(&self, vertex: usize) -> UnitQuaternion<f32> {
        self.turns().get(vertex).copied().unwrap_or_default()
    }

    pub fn turn_of(&self, triangle: usize) -> UnitQuaternion<f32> {
        self.turn_at(self.shaded_triangles[triangle][0] as usize)
    }

    /// The weights of the corners for a point that is on a triangle, or near it.
    fn weights_in(&self, triangle: usize, point: Point) -> [f32; 3] {
        let [a, b, c] = self.corners(triangle).map(|corner| corner - point);
        let normal = (b - a).cross(&(c - a));
        let areas = [b.cross(&c), c.cross(&a), a.cross(&b)].map(|area| area.dot(&normal).max(0.0));
        let sum: f32 = areas.iter().sum();
        if sum.is_normal() { areas.map(|area| area / sum) } else { [1.0, 0.0, 0.0] }
    }

    pub fn point_in(&self, triangle: usize, weights: [f32; 3]) -> Point {
        let [a, b, c] = self.corners(triangle);
        (a.coords * weights[0] + b.coords * weights[1] + c.coords * weights[2]).into()
    }

    /// Where a point has gone that is on a triangle at rest, or near it.
    pub fn carry(&self, triangle: usize, point: Point) -> Point {
        let rest = self.at_rest();
        let weights = rest.weights_in(triangle, point);
        let off_the_surface = point - rest.point_in(triangle, weights);
        self.point_in(triangle, weights) + self.turn_of(triangle) * off_the_surface * self.scale()
    }

    /// Where a point of a triangle is at rest.
    pub fn origin_of(&self, triangle: usize, point: Point) -> Point {
        self.posing.as_ref().map_or(point, |posing| posing.rest.point_in(triangle, self.weights_in(triangle, point)))
    }

    pub fn carry_sphere(&self, sphere: &Sphere) -> Sphere {
        Sphere { centre: self.carry(sphere.triangle, sphere.centre), radius: sphere.radius * self.scale(), ..*sphere }
    }

    pub(in crate::mesh) fn carry_point(&self, point: CurvePoint) -> CurvePoint {
        CurvePoint { position: self.carry(point.triangles[0] as usize, point.position), ..point }
    }

    pub(in crate::mesh) fn carry_curves(&self, curves: &[Curve]) -> Vec<Curve> {
        let carry = |curve: &Curve| {
            let mut points: Vec<CurvePoint> = curve.points.iter().map(|&point| self.carry_point(point)).collect();
            if curve.is_closed() {
                points[0].position = points[points.len() - 1].position;
            }
            Curve { points }
        };
        curves.par_iter().map(carry).collect()
    }

    /// Its accents stay as they are at rest.
    pub(in crate::mesh) fn carry_paint(&self, paint: &Paint) -> Paint {
        Paint {
            joints: self.carry_curves(&paint.joints),
            mosaics: paint.mosaics.clone(),
            accents: paint.accents.clone(),
        }
    }

    /// One for each vertex.
    pub(in crate::mesh) fn carry_normals(&self, normals: &[Vector]) -> Vec<Vector> {
        normals.iter().enumerate().map(|(vertex, normal)| self.turn_at(vertex) * normal).collect()
    }

    pub(in crate::mesh) fn carry_grooves(&self, grooves: &[Groove]) -> Vec<Groove> {
        let carry = |(vertex, groove): (usize, &Groove)| Groove { lean: self.turn_at(vertex) * groove.lean, ..*groove };
        grooves.iter().enumerate().map(carry).collect()
    }

    pub(in crate::mesh) fn carry_hatching(&self, hatching: &Hatching) -> Hatching {
        let directions = hatching.directions.iter().enumerate().map(|(triangle, along)| self.turn_of(triangle) * along);
        Hatching { directions: directions.collect(), ..hatching.clone() }
    }

    pub(in crate::mesh) fn carry_outline(&self, at_rest: &Outline) -> Outline {
        let mut outline = at_rest.clone();
        let Outline { cut_mesh, contour_normals, face_normals, .. } = &mut outline;
        let of_nodes = || {
            for (node, &vertex) in self.vertices_at_nodes().iter().enumerate() {
                let turn = self.turn_at(vertex as usize).to_rotation_matrix();
                cut_mesh.places[node] = self.vertices[vertex as usize].position;
                cut_mesh.normals[node] = turn * cut_mesh.normals[node];
                contour_normals[node] = turn * contour_normals[node];
            }
        };
        // The boundaries go round the triangles that have no area at rest.
        let of_faces = || {
            for (triangle, normal) in face_normals.iter_mut().enumerate().filter(|(_, n)| n.norm_squared() > 0.0) {
                let [a, b, c] = self.corners(triangle);
                *normal = (b - a).cross(&(c - a)).try_normalize(1e-18).unwrap_or_default();
            }
        };
        rayon::join(of_nodes, of_faces);
        outline
    }
}
