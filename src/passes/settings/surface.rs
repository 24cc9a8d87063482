//! The surface itself, and what can be laid over it to inspect it.

use crate::camera::View;
use crate::lines::{MeshView, RayCaster};
use crate::mesh::Mesh;
use crate::mesh::analysis::backs::{BackFaces, DrawnSides};
use crate::params::{Colour, settings};

const TAN: Colour = Colour::hex(0xe3a877);

settings! {
    pub struct SurfaceSettings: "surface." {
        /// Draw the model itself. Off leaves hair, spikes and lines on their own.
        show: bool = true;
        /// Leave out the faces that are turned away, to see through an open surface from behind.
        cull_back: bool = false;
        /// Whether the backs of single-sided materials are drawn. Auto hides those of rooms, domes and outline shells,
        /// and shows those of open scans and cards.
        backs: BackFaces = BackFaces::Auto;
        /// The colour of a model that has none. Auto is tone.bare in the drawn styles, and a warm tan in the others.
        colour: Option<Colour> = None, usually TAN;
    }
}

impl SurfaceSettings {
    pub fn plain_colour(&self) -> Colour {
        self.colour.unwrap_or(TAN)
    }

    /// What an eye sees of the surface as it is drawn.
    pub fn mesh_view<'a>(&self, mesh: &'a Mesh, view: View) -> MeshView<'a> {
        // The backs of a solid keep their lines, which may be dashed.
        let mut sides = mesh.drawn_sides(self.backs, true);
        if self.cull_back {
            sides.iter_mut().filter(|sides| **sides == DrawnSides::Both).for_each(|sides| *sides = DrawnSides::Outside);
        }
        for (sides, submesh) in sides.iter_mut().zip(&mesh.submeshes) {
            if mesh.material_of(submesh).is_backdrop {
                *sides = DrawnSides::Neither;
            }
        }
        MeshView::new(mesh, view, sides, self.show)
    }

    pub fn ray_caster<'a>(&self, mesh: &'a Mesh, view: View) -> RayCaster<'a> {
        RayCaster::new(self.mesh_view(mesh, view))
    }
}

settings! {
    pub struct WireframeSettings: "wireframe." {
        /// Draw the edges of the triangles.
        show: bool = false;
        /// Draw them over the style. Off leaves only the edges, with the far ones showing through.
        filled: bool = true, classic false;
        /// Their width, in points.
        width: f32 = 0.7, range 0.2..=6;
        /// Their colour.
        colour: Colour = Colour::hex(0x26222b);
    }
}

impl WireframeSettings {
    pub fn stands_alone(&self) -> bool {
        self.show && !self.filled
    }
}

settings! {
    pub struct OverlaySettings: "overlay." {
        /// Show the principal direction of curvature at each vertex, in red.
        directions: bool = false;
        /// Show those directions as they are smoothed for hatching, and not as they are measured.
        smoothed: bool = true;
        /// Show the normals of the vertices, in blue.
        vertex_normals: bool = false;
        /// Show the normals of the faces, in green.
        face_normals: bool = false;
        /// The length of these lines, in radii.
        length: f32 = 0.03, range 0.002..=0.5;
    }
}

impl OverlaySettings {
    pub fn is_shown(&self) -> bool {
        self.directions || self.vertex_normals || self.face_normals
    }
}

settings! {
    pub struct AccentSettings: "accent." {
        /// The parts or materials that are filled with one colour. Commas part their names, and * stands for any text.
        parts: String = String::new();
        /// That colour.
        colour: Colour = Colour::hex(0xffb000);
    }
}
