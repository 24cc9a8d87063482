//! The surface cut open along its creases, and nowhere else. Whatever spreads over a cut mesh stops at a crease.

use std::sync::Arc;

use super::graph::Graph;
use crate::geometry::{Point, Triangle, Vector, unit};
use crate::mesh::adjacency::next_side;
use crate::mesh::{Mesh, USUAL_CREASE_ANGLE, crease_cosine};

/// Normals that differ by less than about 18° across an edge are only facets of a curve.
pub(super) const SPLIT_COSINE: f32 = 0.95;
/// About 65°, for a coarse model whose file gives each face its own normal.
const FACETED_COSINE: f32 = 0.42;
/// Sharp edges are a crease only if they join up to this length. A scan has many that do not.
const SHORTEST_CREASE: f32 = 0.15;

#[derive(Clone, Copy, PartialEq)]
pub enum Cuts {
    /// Where the model's normals split.
    Shading,
    /// Also where its faces fold, whatever the normals say.
    ShadingAndFolds,
}

/// A "node" is a position, once for each side of any crease through it.
#[derive(Clone, Debug)]
pub struct CutMesh {
    /// In parallel with the model's.
    pub triangles: Vec<Triangle>,
    pub places: Vec<Point>,
    pub normals: Vec<Vector>,
    /// A third of the triangles round each node.
    pub areas: Vec<f32>,
    pub graph: Arc<Graph>,
    /// For each side: it is a crease or a boundary.
    pub is_cut: Vec<bool>,
}

impl CutMesh {
    pub fn new(mesh: &Mesh, cuts: Cuts) -> Self {
        let is_cut = find_cuts(mesh, cuts);
        let nodes = mesh.adjacency.fans(|side| !is_cut[side]);

        let mut places = vec![Point::origin(); nodes.count];
        let mut normals = vec![Vector::zeros(); nodes.count];
        let mut areas = vec![0.0; nodes.count];
        for (triangle, corners) in nodes.of.chunks(3).enumerate() {
            let area = mesh.triangle_area(triangle) / 3.0;
            for (&node, index) in corners.iter().zip(mesh.shaded_triangles[triangle]) {
                let vertex = &mesh.vertices[index as usize];
                places[node as usize] = vertex.position;
                normals[node as usize] += vertex.normal * (area + 1e-20);
                areas[node as usize] += area;
            }
        }
        normals.iter_mut().for_each(|normal| *normal = unit(*normal).unwrap_or_else(Vector::z));
        let sides = (0..is_cut.len()).filter(|&side| is_cut[side] || mesh.adjacency.twin(side) > Some(side));
        let graph = Graph::new(nodes.count, sides.map(|side| [nodes.of[side], nodes.of[next_side(side)]]));
        Self { triangles: nodes.of.as_chunks().0.to_vec(), places, normals, areas, graph: graph.into(), is_cut }
    }

    /// The triangle across a side, unless it is cut.
    pub fn neighbour(&self, mesh: &Mesh, side: usize) -> Option<usize> {
        mesh.adjacency.twin(side).filter(|_| !self.is_cut[side]).map(|twin| twin / 3)
    }

    pub fn corners(&self, triangle: usize) -> [usize; 3] {
        self.triangles[triangle].map(|node| node as usize)
    }

    /// For each node: it lies on a crease or a boundary.
    pub fn rim(&self) -> Vec<bool> {
        let (nodes, mut rim) = (self.triangles.as_flattened(), vec![false; self.places.len()]);
        for side in (0..nodes.len()).filter(|&side| self.is_cut[side]) {
            (rim[nodes[side] as usize], rim[nodes[next_side(side)] as usize]) = (true, true);
        }
        rim
    }

    /// The gradients of the three corners' barycentric weights.
    pub fn weight_gradients(&self, triangle: usize) -> [Vector; 3] {
        let [a, b, c] = self.corners(triangle).map(|node| self.places[node]);
        let normal = (b - a).cross(&(c - a));
        [c - b, a - c, b - a].map(|opposite| normal.cross(&opposite) / normal.norm_squared().max(1e-24))
    }
}

fn find_cuts(mesh: &Mesh, cuts: Cuts) -> Vec<bool> {
    let welded = mesh.triangles.as_flattened();
    let split_cosine = |side: usize, twin: usize| mesh.split_cosine(side, twin);
    // Where every face has its own normal, a split says nothing, and only the angle can tell.
    let shallow =
        mesh.adjacency.inner_edges().filter(|&(side, twin)| (0.8..0.9999).contains(&split_cosine(side, twin)));
    let is_faceted = 4 * shallow.count() > mesh.triangles.len();
    let of_crease = crease_cosine(mesh.crease_angle);
    // Whoever raises the crease angle wants the facets.
    let [split_limit, fold_limit] = if is_faceted && mesh.crease_angle <= USUAL_CREASE_ANGLE {
        [FACETED_COSINE.min(of_crease); 2]
    } else {
        [SPLIT_COSINE.max(of_crease), of_crease]
    };
    let face_normals: Vec<Vector> = match cuts {
        Cuts::Shading => Vec::new(),
        Cuts::ShadingAndFolds => (0..mesh.triangles.len()).map(|t| mesh.face_normal(t).unwrap_or_default()).collect(),
    };
    let folds = |a: usize, b: usize| {
        cuts == Cuts::ShadingAndFolds
            && mesh.polygons[a] != mesh.polygons[b]
            && face_normals[a].dot(&face_normals[b]) < fold_limit
    };

    let mut is_cut = vec![true; welded.len()];
    let mut sharp = Vec::new();
    // A Möbius strip keeps one edge whose faces disagree, which stays cut.
    for (side, twin) in mesh.adjacency.inner_edges().filter(|&(side, twin)| welded[side] != welded[twin]) {
        (is_cut[side], is_cut[twin]) = (false, false);
        if split_cosine(side, twin) < split_limit || folds(side / 3, twin / 3) {
            sharp.push([side, twin]);
        }
    }
    let networks = mesh.networks(sharp.iter().map(|&[side, _]| side));
    for ([side, twin], network) in sharp.into_iter().zip(networks) {
        let is_crease = network.length >= SHORTEST_CREASE && !network.is_ragged();
        (is_cut[side], is_cut[twin]) = (is_crease, is_crease);
    }
    is_cut
}

impl Mesh {
    /// Between the normals on the two sides of an edge, at the end where they differ most.
    pub(super) fn split_cosine(&self, side: usize, twin: usize) -> f32 {
        let shaded = self.shaded_triangles.as_flattened();
        let cosine = |a: usize, b: usize| match [shaded[a], shaded[b]].map(|index| index as usize) {
            [a, b] if a == b => 1.0,
            [a, b] => self.vertices[a].normal.dot(&self.vertices[b].normal),
        };
        f32::min(cosine(side, next_side(twin)), cosine(next_side(side), twin))
    }
}
