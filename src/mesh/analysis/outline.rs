//! What line drawing needs to know of a model that does not depend on the view.

use std::ops::Range;

use nalgebra::Matrix3;

use super::cut_mesh::{CutMesh, Cuts};
use super::cut_outs::{self, RimPiece};
use super::diffusion::diffuse;
use super::scatter;
use crate::geometry::Vector;
use crate::mesh::Mesh;

/// Enough to quiet a scan, and little enough that a contour stays on the silhouette.
const CONTOUR_SMOOTHING: f32 = 0.008;
/// Suggestive contours depend on third derivatives, which need more.
const SHAPE_SMOOTHING: f32 = 0.022;

#[derive(Debug)]
pub struct Outline {
    pub cut_mesh: CutMesh,
    /// Unit, or zero for a triangle with no area.
    pub face_normals: Vec<Vector>,
    /// For each node.
    pub contour_normals: Vec<Vector>,
    pub shapes: Vec<Shape>,
    /// Every edge between two polygons that is not flat, the sharpest first.
    pub folds: Vec<Fold>,
    /// One side of each edge that has one face, or more than two.
    pub boundaries: Vec<u32>,
    /// The edges of the holes that textures cut.
    pub rims: Vec<RimPiece>,
    /// Triangles are so large that a smooth contour would stray visibly from their outline.
    pub is_coarse: bool,
    /// The triangles of eyes and other small glossy parts, in order.
    details: Vec<Range<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub normal: Vector,
    /// How the normal changes with a step along the surface.
    pub operator: Matrix3<f32>,
}

#[derive(Clone, Copy, Debug)]
pub struct Fold {
    pub side: u32,
    /// Between the two faces' normals.
    pub cosine: f32,
}

impl Outline {
    pub fn new(mesh: &Mesh) -> Self {
        let cut_mesh = CutMesh::new(mesh, Cuts::Shading);
        let face_normals: Vec<Vector> =
            (0..mesh.triangles.len()).map(|t| mesh.face_normal(t).unwrap_or_default()).collect();
        let mut folds: Vec<Fold> = mesh
            .adjacency
            .inner_edges()
            .map(|(side, twin)| (side, [side / 3, twin / 3]))
            .filter(|&(_, [a, b])| {
                mesh.polygons[a] != mesh.polygons[b] && ![a, b].iter().any(|&t| face_normals[t] == Vector::zeros())
            })
            .map(|(side, [a, b])| Fold { side: side as u32, cosine: face_normals[a].dot(&face_normals[b]) })
            .filter(|fold| fold.cosine < 0.99999)
            .collect();
        folds.sort_unstable_by(|a, b| a.cosine.total_cmp(&b.cosine).then(a.side.cmp(&b.side)));

        let mut boundaries: Vec<u32> =
            (0..cut_mesh.is_cut.len() as u32).filter(|&side| mesh.adjacency.twin(side as usize).is_none()).collect();
        let edge = |side: &mut u32| match mesh.ends(*side as usize) {
            [a, b] => [a.min(b), a.max(b)],
        };
        boundaries.sort_by_key(|side| edge(&mut side.clone()));
        boundaries.dedup_by_key(edge);

        let bent = folds.iter().filter(|fold| fold.cosine < 0.94 && !cut_mesh.is_cut[fold.side as usize]).count();
        let glossy = mesh.submeshes.iter().zip(scatter::glossy_details(mesh)).filter(|(_, is_detail)| *is_detail);
        let details = glossy.map(|(submesh, _)| submesh.triangles.clone()).collect();
        // Many smooth edges fold by more than about 20°.
        let is_coarse = 4 * bent > mesh.triangles.len();
        Self {
            contour_normals: cut_mesh.smooth_normals(CONTOUR_SMOOTHING),
            shapes: shapes(mesh, &cut_mesh),
            cut_mesh,
            face_normals,
            folds,
            boundaries,
            rims: cut_outs::rims(mesh),
            is_coarse,
            details,
        }
    }

    /// Lines on small details are drawn finer.
    pub fn weight_on(&self, triangle: usize) -> f32 {
        const DETAIL_WEIGHT: f32 = 0.4;
        let next = self.details.get(self.details.partition_point(|range| range.end <= triangle));
        if next.is_some_and(|range| range.contains(&triangle)) { DETAIL_WEIGHT } else { 1.0 }
    }
}

/// Rusinkiewicz 2004: the gradient of the normals in each triangle, averaged at the nodes.
fn shapes(mesh: &Mesh, cut_mesh: &CutMesh) -> Vec<Shape> {
    let normals = cut_mesh.smooth_normals(SHAPE_SMOOTHING);
    let mut operators = vec![nalgebra::SVector::<f32, 9>::zeros(); normals.len()];
    for triangle in 0..cut_mesh.triangles.len() {
        let (corners, gradients) = (cut_mesh.corners(triangle), cut_mesh.weight_gradients(triangle));
        let operator: Matrix3<f32> =
            (1..3).map(|k| (normals[corners[k]] - normals[corners[0]]) * gradients[k].transpose()).sum();
        for node in corners {
            let share = mesh.triangle_area(triangle) / (3.0 * cut_mesh.areas[node]).max(1e-20);
            operators[node] += nalgebra::SVector::from_column_slice(operator.as_slice()) * share;
        }
    }
    let operators = diffuse(cut_mesh, operators, 0.6 * SHAPE_SMOOTHING);
    normals
        .into_iter()
        .zip(operators)
        .map(|(normal, flat)| Shape { normal, operator: Matrix3::from_column_slice(flat.as_slice()) })
        .collect()
}
