//! Normals with the small bumps taken out, so that bands of light make clean shapes on a scan.

use super::cut_mesh::{CutMesh, Cuts};
use super::diffusion::diffuse;
use super::normals::unit;
use super::{Model, Vector};

impl CutMesh {
    pub fn smooth_normals(&self, radius: f32) -> Vec<Vector> {
        let means = diffuse(self, self.normals.clone(), radius);
        means.into_iter().zip(&self.normals).map(|(mean, own)| unit(mean).unwrap_or(*own)).collect()
    }
}

/// A normal for each of the model's vertices.
pub fn smooth_normals(model: &Model, radius: f32) -> Vec<Vector> {
    let cut_mesh = CutMesh::new(model, Cuts::Shading);
    let of_node = cut_mesh.smooth_normals(radius);
    let mut normals = vec![Vector::z(); model.vertices.len()];
    for (&vertex, &node) in model.shaded_triangles.as_flattened().iter().zip(cut_mesh.triangles.as_flattened()) {
        normals[vertex as usize] = of_node[node as usize];
    }
    normals
}
