//! A porcelain teapot, painted in cobalt and gold.

mod atlas;
mod glaze;
mod shape;

use crate::contour::contour;
use crate::field::Field;
use crate::mesh::Mesh;
use crate::obj::{Material, Model, Part, WHITE};
use crate::remesh::{Remesher, Sizing};
use crate::space::{Vec3, xyz};
use atlas::Atlas;
use shape::Teapot;

pub fn model() -> Model {
    let teapot = Teapot::new();
    let mesh = Mesh::merged([tessellate(&teapot, xyz(0.0, 0.8, 0.0)), tessellate(&Teapot::lid, xyz(0.0, 1.6, 0.0))]);

    let atlas = Atlas::new(&teapot);
    let uvs = mesh.triangles.iter().flat_map(|&triangle| atlas.uvs(mesh.corners(triangle))).collect();
    let porcelain = Material { name: "porcelain", diffuse: WHITE, specular: 0.5, shininess: 90.0 };
    Model { parts: vec![Part { uvs, ..Part::new(mesh, porcelain) }], texture: Some(glaze::paint(&teapot)) }
}

fn tessellate(field: &impl Field, inside: Vec3) -> Mesh {
    // The lip of the spout is the tightest curve on the pot.
    let longest = |p: Vec3| if p.x < -1.4 && p.y > 1.52 { 0.0098 } else { 0.076 };
    let rough = contour(field, inside, 0.022);
    let mut remesher = Remesher::new(field, &rough, Sizing { shortest: 0.017, longest: &longest, turn: 0.395 });
    remesher.refine();
    remesher.into_mesh()
}
