//! One line along the middle of each fillet of a built surface.
//!
//! Derivatives of curvature mean nothing on slivers. So the faces are sorted into gentle ones and the bends between
//! them, and each gentle face's normal spreads into the bends beside it. The line is where two unlike normals meet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::geometry::{Point, Vector, unit};
use crate::mesh::Mesh;
use crate::mesh::adjacency::next_side;
use crate::mesh::analysis::curve::{Curve, CurvePoint, Segment, chain, key_of};
use crate::mesh::analysis::graph::Graph;
use crate::mesh::analysis::outline::{Meshing, Outline};
use crate::mesh::disjoint::DisjointSets;

/// A face is in a bend if it curves more tightly than one of these radii. Finer bends are found first, so that a
/// small boss can be gentle beside its own fillet.
const RADII: [f32; 4] = [0.004, 0.011, 0.03, 0.09];
/// How far a normal spreads, as a multiple of that radius.
const REACH: f32 = 1.8;
/// About 40°: the least that a fillet turns by.
const LEAST_TURN_COSINE: f32 = 0.77;
/// How many times more tightly a fillet curves than the faces beside it.
const CONTRAST: f32 = 2.5;
/// The same on a coarse form, whose facets differ by chance.
const COARSE_CONTRAST: f32 = 4.0;
/// As a multiple of the radius.
const SHORTEST: f32 = 1.5;
/// The same on a coarse form, unless it is a loop. So long and tight a bend is no chance.
const SHORTEST_COARSE: f32 = 8.0;
const FLAT_COSINE: f32 = 0.99999;

/// The surface, cut open along its creases.
struct Surface<'a> {
    outline: &'a Outline,
    /// The triangles that are not sculpted.
    triangles: Vec<usize>,
    /// For each corner of each of the mesh's triangles.
    nodes: Vec<u32>,
    places: Vec<Point>,
    normals: Vec<Vector>,
    /// For each of the mesh's triangles, that of its flat facet, per radius.
    curvatures: Vec<f32>,
}

/// The gentle face that a node is nearest to.
#[derive(Clone, Copy)]
struct Source {
    triangle: usize,
    distance: f32,
    /// One minus the cosine between their normals.
    turn: f32,
}

pub fn find(mesh: &Mesh) -> Vec<Curve> {
    let outline = mesh.outline();
    if outline.meshings.iter().all(|&meshing| meshing == Meshing::Sculpted) {
        return Vec::new();
    }
    let surface = Surface::new(mesh, &outline);
    let mut has_line = vec![false; mesh.triangles.len()];
    let mut found = Vec::new();
    for radius in RADII {
        let (gentle, mut bends): (Vec<usize>, Vec<usize>) =
            surface.triangles.iter().partition(|&&triangle| surface.curvatures[triangle] * radius < 1.0);
        bends.retain(|&triangle| !has_line[triangle]);
        let sources = surface.spread(&gentle, &bends, REACH * radius);
        let segments: Vec<Segment> = bends.iter().flat_map(|&triangle| surface.meetings(triangle, &sources)).collect();
        let is_meant = |curve: &Curve| {
            let is_coarse = outline.meshings[curve.points[0].triangles[0] as usize] == Meshing::Coarse;
            curve.length() > SHORTEST * radius
                && (!is_coarse || curve.is_closed() || curve.length() > SHORTEST_COARSE * radius)
        };
        for curve in chain(&segments).into_iter().filter(is_meant) {
            curve.points.iter().for_each(|point| has_line[point.triangles[0] as usize] = true);
            found.push(curve);
        }
    }
    found
}

impl<'a> Surface<'a> {
    fn new(mesh: &Mesh, outline: &'a Outline) -> Self {
        let mut is_crease = vec![false; 3 * mesh.triangles.len()];
        mesh.creases(true).sides.iter().for_each(|&side| is_crease[side as usize] = true);
        let nodes = mesh.adjacency.fans(|side| !is_crease[side]);
        let triangles: Vec<usize> = (0..mesh.triangles.len()).filter(|&t| !outline.is_sculpted(t)).collect();
        let mut places = vec![Point::origin(); nodes.count];
        let mut normals = vec![Vector::zeros(); nodes.count];
        for &triangle in &triangles {
            let corners = mesh.corners(triangle);
            for k in 0..3 {
                let node = nodes.of[3 * triangle + k] as usize;
                let angle = (corners[(k + 1) % 3] - corners[k]).angle(&(corners[(k + 2) % 3] - corners[k]));
                places[node] = corners[k];
                normals[node] += outline.face_normals[triangle] * angle;
            }
        }
        normals.iter_mut().for_each(|normal| *normal = unit(*normal).unwrap_or_default());
        let curvatures = facet_curvatures(mesh, outline, &is_crease);
        Self { outline, triangles, nodes: nodes.of, places, normals, curvatures }
    }

    fn corners(&self, triangle: usize) -> [usize; 3] {
        [0, 1, 2].map(|k| self.nodes[3 * triangle + k] as usize)
    }

    fn normal_of(&self, source: Source) -> Vector {
        self.outline.face_normals[source.triangle]
    }

    /// Dijkstra's search, in order of how far the normal has turned.
    fn spread(&self, gentle: &[usize], bends: &[usize], reach: f32) -> Vec<Option<Source>> {
        let mut sources: Vec<Option<Source>> = vec![None; self.places.len()];
        for &triangle in gentle.iter().filter(|&&triangle| self.outline.face_normals[triangle] != Vector::zeros()) {
            for node in self.corners(triangle) {
                if sources[node].is_none_or(|other| self.curvatures[triangle] < self.curvatures[other.triangle]) {
                    sources[node] = Some(Source { triangle, distance: 0.0, turn: 0.0 });
                }
            }
        }
        let sides = bends.iter().flat_map(|&triangle| 3 * triangle..3 * triangle + 3);
        let graph = Graph::new(self.places.len(), sides.map(|side| [self.nodes[side], self.nodes[next_side(side)]]));
        // The bits of floats that are not negative sort as the floats do.
        let mut open: BinaryHeap<Reverse<(u32, usize)>> = (0..sources.len())
            .filter(|&node| sources[node].is_some() && graph.of(node).len() > 0)
            .map(|node| Reverse((0, node)))
            .collect();
        while let Some(Reverse((turn_bits, node))) = open.pop() {
            let Some(source) = sources[node].filter(|source| source.turn.to_bits() == turn_bits) else { continue };
            for next in graph.of(node) {
                let distance = source.distance + (self.places[next] - self.places[node]).norm();
                let turn = (1.0 - self.normals[next].dot(&self.normal_of(source))).max(source.turn);
                if distance < reach && sources[next].is_none_or(|other| turn < other.turn) {
                    sources[next] = Some(Source { distance, turn, ..source });
                    open.push(Reverse((turn.to_bits(), next)));
                }
            }
        }
        sources
    }

    /// The pieces of line within one triangle.
    fn meetings(&self, triangle: usize, sources: &[Option<Source>]) -> Vec<Segment> {
        let contrast = if self.outline.meshings[triangle] == Meshing::Coarse { COARSE_CONTRAST } else { CONTRAST };
        let corners = self.corners(triangle);
        let on_side = |k: usize| {
            let ends = [corners[k].min(corners[(k + 1) % 3]), corners[k].max(corners[(k + 1) % 3])];
            let met = [sources[ends[0]]?, sources[ends[1]]?];
            let [first, second] = met.map(|source| self.normal_of(source));
            let stands_out =
                met.iter().all(|source| contrast * self.curvatures[source.triangle] < self.curvatures[triangle]);
            (stands_out && first.dot(&second) < LEAST_TURN_COSINE).then(|| {
                let [from, to] = ends.map(|node| self.normals[node].dot(&(first - second)));
                let share = if from > to { (from / (from - to)).clamp(0.0, 1.0) } else { 0.5 };
                (key_of(ends), CurvePoint::on(triangle, self.places[ends[0]].lerp(&self.places[ends[1]], share)))
            })
        };
        let crossings: Vec<(u64, CurvePoint)> = (0..3).filter_map(on_side).collect();
        let join = |(a, b): ((u64, CurvePoint), (u64, CurvePoint))| Segment { keys: [a.0, b.0], points: [a.1, b.1] };
        match crossings[..] {
            [a, b] => vec![join((a, b))],
            // Three fillets meet here.
            [a, b, c] => {
                let middle = (a.1.position.coords + b.1.position.coords + c.1.position.coords) / 3.0;
                let hub = (key_of(triangle), CurvePoint::on(triangle, middle.into()));
                [a, b, c].map(|crossing| join((crossing, hub))).into()
            }
            _ => Vec::new(),
        }
    }
}

/// For each triangle: the smooth folds round its flat facet, over the facet's area. On a cylinder that is 1 / radius.
fn facet_curvatures(mesh: &Mesh, outline: &Outline, is_crease: &[bool]) -> Vec<f32> {
    let normals = &outline.face_normals;
    let smooth_edges = || mesh.adjacency.inner_edges().filter(|&(side, _)| !is_crease[side]);
    let mut sets = DisjointSets::new(mesh.triangles.len());
    for (side, twin) in smooth_edges().filter(|(side, twin)| normals[side / 3].dot(&normals[twin / 3]) > FLAT_COSINE) {
        sets.join(side / 3, twin / 3);
    }
    let facets = sets.into_labels();
    let mut areas = vec![1e-20; facets.count];
    let mut folds = vec![0.0; facets.count];
    facets.of.iter().enumerate().for_each(|(triangle, &facet)| areas[facet as usize] += mesh.triangle_area(triangle));
    for (side, twin) in smooth_edges() {
        let [from, to] = mesh.ends(side).map(|end| mesh.positions[end]);
        let half_fold = normals[side / 3].angle(&normals[twin / 3]) * (to - from).norm() / 2.0;
        [side, twin].iter().for_each(|side| folds[facets.of[side / 3] as usize] += half_fold);
    }
    facets.of.iter().map(|&facet| folds[facet as usize] / areas[facet as usize]).collect()
}
