//! The small relief of a sculpted surface, which smoothing takes out of the light and an artist puts back as accents.

use nalgebra::{SVector, Vector1};

use super::cut_mesh::CutMesh;
use super::diffusion::diffuse;
use crate::geometry::Vector;
use crate::mesh::Mesh;

/// In radii. Relief is what is finer than this.
const RADIUS: f32 = 0.02;
/// Where the relief within this radius is bolder than this lean, it is scaled down to that. Bold forms show unaided.
const SURROUNDINGS: f32 = 0.03;
const BOLD_LEAN: f32 = 0.11;

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Groove {
    /// From the true normal to the smoothed one. Along the line of sight, it is how much darker a lamp at the eye
    /// leaves this place than its surroundings.
    pub lean: Vector,
    /// About how far the normal turns inwards across a small step.
    pub depth: f32,
}

/// For each of the mesh's vertices. A built surface has none, since its edges are lines.
pub fn find(mesh: &Mesh) -> Vec<Groove> {
    const STEPS: [f32; 2] = [0.008, 0.03];
    let outline = mesh.outline();
    let mut grooves = vec![Groove::default(); mesh.vertices.len()];
    let mut sculpted = (0..mesh.triangles.len()).filter(|&triangle| outline.is_sculpted(triangle)).peekable();
    if sculpted.peek().is_none() {
        return grooves;
    }
    let cut_mesh = &outline.cut_mesh;
    let leans: Vec<Vector> =
        cut_mesh.smooth_normals(RADIUS).iter().zip(&cut_mesh.normals).map(|(smooth, own)| smooth - own).collect();
    let spreads = cut_mesh
        .mean_at_nodes(|corners, gradients| Vector1::new((0..3).map(|k| gradients[k].dot(&leans[corners[k]])).sum()));
    let boldness = diffuse(cut_mesh, leans.iter().map(|lean| Vector1::new(lean.norm())).collect(), SURROUNDINGS);
    for triangle in sculpted {
        for (vertex, node) in mesh.shaded_triangles[triangle].into_iter().zip(cut_mesh.corners(triangle)) {
            let scale = (BOLD_LEAN / boldness[node].x).min(1.0);
            let step = cut_mesh.areas[node].sqrt().clamp(STEPS[0], STEPS[1]);
            grooves[vertex as usize] = Groove { lean: leans[node] * scale, depth: spreads[node].x * step * scale };
        }
    }
    grooves
}

impl CutMesh {
    /// By area, of a value that `of_triangle` works out from a triangle's nodes and the gradients of their weights.
    fn mean_at_nodes<const N: usize>(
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
}
