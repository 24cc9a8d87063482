//! What line drawing needs to know of a model that does not depend on the view.

use std::sync::Arc;

use super::cut_mesh::{CutMesh, Cuts};
use crate::geometry::Vector;
use crate::mesh::Mesh;
use crate::mesh::disjoint::DisjointSets;

/// Enough to quiet a scan, and little enough that a contour stays on the silhouette.
const CONTOUR_SMOOTHING: f32 = 0.008;

#[derive(Clone, Debug)]
pub struct Outline {
    pub cut_mesh: CutMesh,
    /// Unit, or zero for a triangle with no area.
    pub face_normals: Vec<Vector>,
    /// For each node.
    pub contour_normals: Vec<Vector>,
    /// Every edge between two polygons that is not flat, the sharpest first.
    pub folds: Arc<[Fold]>,
    /// The sides of the edges that have one face, or more than two. Those of one edge are together.
    pub boundaries: Arc<[u32]>,
    /// For each triangle, that of the smooth patch that it is in.
    pub meshings: Arc<[Meshing]>,
}

/// How a patch of surface was made, which decides how its lines are found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meshing {
    /// Small, even triangles that sample a curved form, as in a scan. Its curvature can be measured.
    Sculpted,
    /// Faces that were each put there: flats, fillets and slivers, as in CAD.
    Built,
    /// A round form in a few large facets, as in a game's character.
    Coarse,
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

        let has_area = |side: usize| face_normals[side / 3] != Vector::zeros();
        let is_boundary = |&side: &usize| has_area(side) && !mesh.adjacency.twin(side).is_some_and(has_area);
        let mut boundaries: Vec<u32> = (0..cut_mesh.is_cut.len()).filter(is_boundary).map(|side| side as u32).collect();
        boundaries.sort_by_key(|&side| mesh.edge_of(side as usize));

        Self {
            contour_normals: cut_mesh.smooth_normals(CONTOUR_SMOOTHING),
            meshings: meshings(mesh, &cut_mesh, &face_normals).into(),
            cut_mesh,
            face_normals,
            folds: folds.into(),
            boundaries: boundaries.into(),
        }
    }

    pub fn is_sculpted(&self, triangle: usize) -> bool {
        self.meshings[triangle] == Meshing::Sculpted
    }
}

/// Each patch between cuts is of the kind that most of its area is.
fn meshings(mesh: &Mesh, cut_mesh: &CutMesh, face_normals: &[Vector]) -> Vec<Meshing> {
    /// In radii.
    const LONGEST_SCULPTED_SIDE: f32 = 0.16;
    /// The longest side over the height.
    const MOST_SCULPTED_ASPECT: f32 = 7.0;
    /// About 26°.
    const COARSE_COSINE: f32 = 0.9;
    const FLAT_COSINE: f32 = 0.999_999;
    const FEWEST_SCULPTED_TRIANGLES: u32 = 100;
    /// A triangle this small folds by as much as a scan's noise likes.
    const SHORTEST_COARSE_SIDE: f32 = 0.025;

    let mut sets = DisjointSets::new(mesh.triangles.len());
    for (side, twin) in mesh.adjacency.inner_edges().filter(|&(side, _)| !cut_mesh.is_cut[side]) {
        sets.join(side / 3, twin / 3);
    }
    let patches = sets.into_labels();
    let mut areas = vec![[0.0f32; 3]; patches.count];
    let mut counts = vec![0; patches.count];
    for (triangle, &patch) in patches.of.iter().enumerate() {
        let [a, b, c] = mesh.corners(triangle);
        let longest = (b - a).norm().max((c - b).norm()).max((a - c).norm());
        let area = mesh.triangle_area(triangle);
        let neighbours = (0..3).filter_map(|k| cut_mesh.neighbour(mesh, 3 * triangle + k));
        let cosines = neighbours.map(|other| face_normals[other].dot(&face_normals[triangle]));
        let is_even = longest * longest < MOST_SCULPTED_ASPECT * 2.0 * area;
        let meshing = match cosines.fold(1.0, f32::min) {
            cosine if cosine < COARSE_COSINE && longest > SHORTEST_COARSE_SIDE => Meshing::Coarse,
            cosine if cosine < FLAT_COSINE && is_even && longest < LONGEST_SCULPTED_SIDE => Meshing::Sculpted,
            _ => Meshing::Built,
        };
        areas[patch as usize][meshing as usize] += area;
        counts[patch as usize] += 1;
    }
    let of_patch = |patch: usize| match areas[patch] {
        [sculpted, built, coarse] if sculpted > built + coarse && counts[patch] >= FEWEST_SCULPTED_TRIANGLES => {
            Meshing::Sculpted
        }
        [sculpted, built, coarse] if coarse > 0.5 * (sculpted + built) => Meshing::Coarse,
        _ => Meshing::Built,
    };
    patches.of.iter().map(|&patch| of_patch(patch as usize)).collect()
}
