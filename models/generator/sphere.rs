//! The unit icosphere.

use std::collections::HashMap;
use std::f64::consts::PI;

use crate::mesh::Mesh;
use crate::obj::{Model, Part};
use crate::space::{Vec3, heading, xyz};

pub fn model() -> Model {
    Model { parts: vec![Part { mesh: icosphere(4), ..Part::default() }], texture: None }
}

/// Has 20 triangles, times four for each subdivision.
pub fn icosphere(subdivisions: usize) -> Mesh {
    (0..subdivisions).fold(icosahedron(), |mesh, _| subdivide(mesh))
}

fn icosahedron() -> Mesh {
    let mut mesh = Mesh::default();
    for step in 0..10 {
        let around = heading(f64::from(step) * PI / 5.0);
        mesh.add_vertex(xyz(around.y, if step % 2 == 0 { 0.5 } else { -0.5 }, around.x).normalize());
    }
    let [top, bottom] = [Vec3::y(), -Vec3::y()].map(|pole| mesh.add_vertex(pole));
    for step in (0..10).step_by(2) {
        let [a, b, c, d] = [0, 1, 2, 3].map(|offset| (step + offset) % 10);
        mesh.triangles.extend([[top, a, c], [a, b, c], [b, d, c], [bottom, d, b]]);
    }
    mesh
}

fn subdivide(mut mesh: Mesh) -> Mesh {
    let mut midpoints = HashMap::new();
    for [a, b, c] in std::mem::take(&mut mesh.triangles) {
        let [ab, bc, ca] = [[a, b], [b, c], [c, a]].map(|[from, to]| {
            let middle = (mesh.positions[from] + mesh.positions[to]).normalize();
            *midpoints.entry([from.min(to), from.max(to)]).or_insert_with(|| mesh.add_vertex(middle))
        });
        mesh.triangles.extend([[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]);
    }
    mesh
}
