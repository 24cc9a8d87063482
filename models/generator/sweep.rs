//! Closed meshes made from a stack of circles.

use std::f64::consts::TAU;

use crate::mesh::Mesh;
use crate::space::{Vec3, heading};
use crate::spline::Spline;

pub struct Ring {
    pub centre: Vec3,
    /// The unit direction in which the stack advances.
    pub axis: Vec3,
    pub radius: f64,
}

/// Joins the rings in order. The first and the last shrink to points, which closes the mesh.
pub fn skin(rings: &[Ring], sides: usize) -> Mesh {
    let mut mesh = Mesh::default();
    let mut across = rings[0].axis.cross(&Vec3::z());
    let mut previous = vec![mesh.add_vertex(rings[0].centre); sides];
    for (index, ring) in rings.iter().enumerate().skip(1) {
        // Carrying one direction from ring to ring keeps the skin from twisting.
        across = (across - ring.axis * across.dot(&ring.axis)).normalize();
        let current: Vec<_> = if index + 1 == rings.len() {
            vec![mesh.add_vertex(ring.centre); sides]
        } else {
            let spokes = (0..sides).map(|side| heading(TAU * side as f64 / sides as f64) * ring.radius);
            spokes.map(|s| mesh.add_vertex(ring.centre + across * s.x + ring.axis.cross(&across) * s.y)).collect()
        };
        for side in 0..sides {
            let next = (side + 1) % sides;
            let pair =
                [[previous[side], previous[next], current[next]], [previous[side], current[next], current[side]]];
            mesh.triangles.extend(pair.into_iter().filter(|[a, b, c]| a != b && b != c));
        }
        previous = current;
    }
    mesh
}

/// A thin, round-ended tube along a spline.
pub fn cord(spline: &Spline, steps: usize) -> Mesh {
    let ring = |t: f64, degrees: f64| {
        let (knot, axis) = (spline.at(t), spline.tangent(t));
        let dome = heading(degrees.to_radians()) * knot.radius;
        Ring { centre: knot.centre + axis * dome.y, axis, radius: dome.x }
    };
    let mut rings = Vec::from([-90.0, -60.0, -30.0].map(|degrees| ring(0.0, degrees)));
    rings.extend((0..=steps).map(|step| ring(step as f64 / steps as f64, 0.0)));
    rings.extend([30.0, 60.0, 90.0].map(|degrees| ring(1.0, degrees)));
    skin(&rings, 10)
}
