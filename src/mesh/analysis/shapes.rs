//! How a sculpted surface curves at each node.

use nalgebra::{Matrix2, Matrix3, Matrix3x2, SVector, Vector2};

use super::cut_mesh::CutMesh;
use super::diffusion::diffuse;
use crate::geometry::{Vector, tangents};

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub normal: Vector,
    /// How the normal changes with a step along the surface.
    pub operator: Matrix3<f32>,
}

#[derive(Clone, Copy, Debug)]
pub struct Principal {
    /// Per radius.
    pub most: f32,
    pub least: f32,
    /// In which it curves most.
    pub direction: Vector,
}

/// Rusinkiewicz 2004: the gradient of the normals in each triangle, averaged at the nodes and over `radius`.
pub fn measure(cut_mesh: &CutMesh, normals: &[Vector], radius: f32) -> Vec<Shape> {
    let operators = cut_mesh.mean_at_nodes(|corners, gradients| {
        let operator: Matrix3<f32> =
            (1..3).map(|k| (normals[corners[k]] - normals[corners[0]]) * gradients[k].transpose()).sum();
        SVector::<f32, 9>::from_column_slice(operator.as_slice())
    });
    as_shapes(normals.iter().copied(), diffuse(cut_mesh, operators, radius))
}

/// With their operators averaged over `radius` again.
pub fn smoothed(cut_mesh: &CutMesh, shapes: Vec<Shape>, radius: f32) -> Vec<Shape> {
    let operators = shapes.iter().map(|shape| SVector::from_column_slice(shape.operator.as_slice())).collect();
    as_shapes(shapes.into_iter().map(|shape| shape.normal), diffuse(cut_mesh, operators, radius))
}

fn as_shapes(normals: impl Iterator<Item = Vector>, operators: Vec<SVector<f32, 9>>) -> Vec<Shape> {
    let shape = |(normal, flat): (Vector, SVector<f32, 9>)| Shape {
        normal,
        operator: Matrix3::from_column_slice(flat.as_slice()),
    };
    normals.zip(operators).map(shape).collect()
}

impl Shape {
    /// With a `sign` of 1 a ridge's curvature is positive, and with -1 a valley's.
    pub fn principal(&self, sign: f32) -> Principal {
        let plane = Matrix3x2::from_columns(&tangents(self.normal));
        let flat: Matrix2<f32> = plane.transpose() * self.operator * plane * sign;
        let mean = flat.trace() / 2.0;
        let deviation = Vector2::new(flat.m11 - flat.m22, flat.m12 + flat.m21) / 2.0;
        let (sin, cos) = (deviation.y.atan2(deviation.x) / 2.0).sin_cos();
        Principal {
            most: mean + deviation.norm(),
            least: mean - deviation.norm(),
            direction: plane * Vector2::new(cos, sin),
        }
    }
}

impl CutMesh {
    /// By area, of a value that `of_triangle` works out from a triangle's nodes and the gradients of their weights.
    pub fn mean_at_nodes<const N: usize>(
        &self,
        of_triangle: impl Fn([usize; 3], [Vector; 3]) -> SVector<f32, N>,
    ) -> Vec<SVector<f32, N>> {
        let mut means = vec![SVector::zeros(); self.places.len()];
        for triangle in 0..self.triangles.len() {
            let corners = self.corners(triangle);
            let [a, b, c] = corners.map(|node| self.places[node]);
            let third = of_triangle(corners, self.weight_gradients(triangle)) * ((b - a).cross(&(c - a)).norm() / 6.0);
            corners.into_iter().for_each(|node| means[node] += third / self.areas[node].max(1e-20));
        }
        means
    }

    /// Of a function that is linear in the triangle. `values` are at its corners.
    pub fn gradient(&self, triangle: usize, values: [f32; 3]) -> Vector {
        self.weight_gradients(triangle).iter().zip(values).map(|(gradient, value)| gradient * value).sum()
    }
}
