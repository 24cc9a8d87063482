//! A mesh as one eye sees it.

use crate::geometry::{Point, Vector, area_normal};
use crate::mesh::Mesh;
use crate::mesh::analysis::backs::{BackFaces, DrawnSides};
use crate::mesh::analysis::cut_outs::CutOut;

/// The unit vector from a point of the model to the eye, in model space.
pub type ToEye<'a> = &'a (dyn Fn(Point) -> Vector + Sync);

pub struct Viewpoint<'a> {
    pub mesh: &'a Mesh,
    pub to_eye: ToEye<'a>,
    /// For each submesh.
    sides: Vec<DrawnSides>,
}

impl<'a> Viewpoint<'a> {
    pub fn new(mesh: &'a Mesh, backs: BackFaces, to_eye: ToEye<'a>) -> Self {
        // The backs of a solid keep their lines, which may be dashed.
        Self { mesh, to_eye, sides: mesh.drawn_sides(backs, true) }
    }

    /// False for the wall of a room that the eye looks in through, whose lines would hang in the air.
    pub fn draws(&self, triangle: usize) -> bool {
        match self.sides[self.mesh.submesh_of(triangle)] {
            DrawnSides::Both => true,
            sides => {
                let normal = area_normal(&self.mesh.positions, self.mesh.triangles[triangle]);
                sides.include(normal.dot(&(self.to_eye)(self.mesh.centroid(triangle))) > 0.0)
            }
        }
    }

    /// By its texture, at its middle.
    pub fn is_cut_away(&self, triangle: usize) -> bool {
        CutOut::of(self.mesh, triangle).is_some_and(|cut_out| cut_out.is_hole(Vector::repeat(1.0 / 3.0)))
    }

    /// From any direction.
    pub fn ever_draws(&self, triangle: usize) -> bool {
        self.sides[self.mesh.submesh_of(triangle)] != DrawnSides::Neither
    }
}
