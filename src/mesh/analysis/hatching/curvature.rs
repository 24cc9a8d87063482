//! Principal curvature by quadric fit.

use nalgebra::{Matrix3, Vector3};

use crate::geometry::{Vector, tangents};
use crate::mesh::analysis::cut_mesh::CutMesh;

#[derive(Clone, Copy, Debug)]
pub struct Curvature {
    /// The one that is larger in magnitude. Positive where the surface is convex.
    pub major: f32,
    pub minor: f32,
    /// Of the major one.
    pub direction: Vector,
}

/// Fits z = A/2·x² + B·xy + C/2·y² to the node's neighbours. `None` if they do not pin it down.
pub fn at_node(cut_mesh: &CutMesh, node: usize) -> Option<Curvature> {
    let normal = cut_mesh.normals[node];
    let [east, north] = tangents(normal);
    let (mut matrix, mut right) = (Matrix3::zeros(), Vector3::zeros());
    for offset in cut_mesh.graph.of(node).map(|other| cut_mesh.places[other] - cut_mesh.places[node]) {
        let (x, y) = (offset.dot(&east), offset.dot(&north));
        // Each equation is divided by the squared distance, so that near and far neighbours count alike.
        let reach = offset.norm_squared().max(1e-20);
        let row = Vector3::new(x * x / 2.0, x * y, y * y / 2.0) / reach;
        matrix += row * row.transpose();
        right -= row * (offset.dot(&normal) / reach);
    }
    let inverse = matrix.try_inverse().filter(|_| matrix.determinant() > 1e-7)?;
    let [a, b, c]: [f32; 3] = (inverse * right).into();

    let (mean, half_gap) = ((a + c) / 2.0, ((a - c) / 2.0).hypot(b));
    let (sin, cos) = (b.atan2((a - c) / 2.0) / 2.0).sin_cos();
    let of_greater = east * cos + north * sin;
    Some(if mean >= 0.0 {
        Curvature { major: mean + half_gap, minor: mean - half_gap, direction: of_greater }
    } else {
        Curvature { major: mean - half_gap, minor: mean + half_gap, direction: normal.cross(&of_greater) }
    })
}
