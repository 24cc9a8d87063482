//! Turns a rough mesh into near-equilateral triangles that lie on a field's surface and shrink where it curves.

use rayon::prelude::*;

use crate::field::Field;
use crate::mesh::{Mesh, Triangle, area_normal};
use crate::space::Vec3;
use crate::topology::Topology;

/// How fast the edge length may grow with distance. Abrupt changes of size show as ripples in the normals.
const GRADING: f64 = 0.25;
const SHARPEST_DEGREES: f64 = 42.0;

pub struct Sizing<'a> {
    /// The shortest edge that curvature may ask for.
    pub shortest: f64,
    /// The longest edge wanted at a point.
    pub longest: &'a (dyn Fn(Vec3) -> f64 + Sync),
    /// The angle in radians through which the normal may turn along one edge.
    pub turn: f64,
}

#[derive(Clone, Copy)]
struct Vertex {
    position: Vec3,
    normal: Vec3,
    /// The edge length wanted here.
    size: f64,
}

pub struct Remesher<'a, F> {
    field: &'a F,
    sizing: Sizing<'a>,
    vertices: Vec<Vertex>,
    topology: Topology,
}

impl<'a, F: Field> Remesher<'a, F> {
    pub fn new(field: &'a F, rough: &Mesh, sizing: Sizing<'a>) -> Self {
        let vertex = |&position| Vertex { position, normal: field.normal(position), size: sizing.shortest };
        let vertices = rough.positions.par_iter().map(vertex).collect();
        Self { field, sizing, vertices, topology: Topology::new(rough.positions.len(), &rough.triangles) }
    }

    pub fn refine(&mut self) {
        for _ in 0..16 {
            self.measure();
            self.split_long_edges();
            self.collapse_short_edges();
            self.flip_edges();
            self.relax();
        }
        for _ in 0..8 {
            self.flip_edges();
            self.relax();
        }
    }

    /// Cuts off the piece around `tip` along a plane, leaving an open rim.
    pub fn cut(&mut self, origin: Vec3, tip: Vec3) {
        let height = |vertex: &Vertex| (vertex.position - origin).dot(&(tip - origin));
        let range = |vertex: usize| (self.vertices[vertex].position - tip).norm();
        let living = (0..self.vertices.len()).filter(|&vertex| !self.topology.fan(vertex).is_empty());
        let mut doomed = Vec::from_iter(living.min_by(|&a, &b| range(a).total_cmp(&range(b))));
        let first_on_rim = self.vertices.len();
        while let Some(a) = doomed.pop() {
            let neighbours: Vec<_> = self.topology.fan(a).iter().flat_map(|wedge| [wedge.from, wedge.to]).collect();
            for b in neighbours.into_iter().filter(|&b| b < first_on_rim) {
                let [above, below] = [a, b].map(|vertex| height(&self.vertices[vertex]));
                if below > 0.0 {
                    doomed.push(b);
                } else if self.topology.connected(a, b) {
                    self.vertices.push(self.between(a, b, above / (above - below)));
                    self.topology.split(a, b);
                }
            }
            self.topology.delete(a);
        }
    }

    pub fn into_mesh(mut self) -> Mesh {
        self.soften_creases();
        let mut mesh = Mesh::default();
        let mut indices = vec![None; self.vertices.len()];
        for triangle in self.topology.triangles() {
            let renumbered =
                triangle.map(|old| *indices[old].get_or_insert_with(|| mesh.add_vertex(self.vertices[old].position)));
            mesh.triangles.push(renumbered);
        }
        mesh
    }

    fn length(&self, a: usize, b: usize) -> f64 {
        (self.vertices[a].position - self.vertices[b].position).norm()
    }

    fn between(&self, a: usize, b: usize, t: f64) -> Vertex {
        let [a, b] = [self.vertices[a], self.vertices[b]];
        Vertex {
            position: a.position.lerp(&b.position, t),
            normal: a.normal.lerp(&b.normal, t).normalize(),
            size: a.size + (b.size - a.size) * t,
        }
    }

    fn measure(&mut self) {
        let edges = self.topology.edges();
        let mut sizes = vec![f64::INFINITY; self.vertices.len()];
        for &[a, b] in &edges {
            let curvature = (self.vertices[a].normal - self.vertices[b].normal).norm() / self.length(a, b);
            let longest = (self.sizing.longest)(self.vertices[a].position);
            let size = (self.sizing.turn / curvature).max(self.sizing.shortest).min(longest);
            sizes[a] = sizes[a].min(size);
            sizes[b] = sizes[b].min(size);
        }
        for _ in 0..6 {
            for &[a, b] in &edges {
                let growth = GRADING * self.length(a, b);
                sizes[a] = sizes[a].min(sizes[b] + growth);
                sizes[b] = sizes[b].min(sizes[a] + growth);
            }
        }
        self.vertices.iter_mut().zip(sizes).for_each(|(vertex, size)| vertex.size = size);
    }

    fn split_long_edges(&mut self) {
        for [a, b] in self.topology.edges() {
            if stretch(&self.vertices[a], &self.vertices[b]) > 1.4 {
                self.vertices.push(self.between(a, b, 0.5));
                self.topology.split(a, b);
            }
        }
    }

    fn collapse_short_edges(&mut self) {
        let mut edges = self.topology.edges();
        edges.retain(|&[a, b]| stretch(&self.vertices[a], &self.vertices[b]) < 0.75);
        edges.sort_by(|&[a, b], &[c, d]| self.length(a, b).total_cmp(&self.length(c, d)));
        // One collapse a vertex in each round lets relaxation keep up with the coarsening.
        let mut moved = vec![false; self.vertices.len()];
        for [a, b] in edges {
            if moved[a] || moved[b] || !self.topology.connected(a, b) {
                continue;
            }
            let merged = match [a, b].map(|vertex| self.topology.on_rim(vertex)) {
                [true, false] => self.vertices[a],
                [false, true] => self.vertices[b],
                [true, true] if self.topology.apex(a, b).and(self.topology.apex(b, a)).is_some() => continue,
                _ => self.between(a, b, 0.5),
            };
            if self.topology.can_collapse(a, b) && self.can_move(a, b, merged) && self.can_move(b, a, merged) {
                self.topology.collapse(a, b);
                self.vertices[b] = merged;
                moved[b] = true;
            }
        }
    }

    /// Whether the triangles that survive merging `vertex` with `partner` stay small and keep facing outwards.
    fn can_move(&self, vertex: usize, partner: usize, merged: Vertex) -> bool {
        let mut survivors = self.topology.fan(vertex).iter().filter(|w| w.from != partner && w.to != partner);
        survivors.all(|wedge| {
            let [from, to] = [self.vertices[wedge.from], self.vertices[wedge.to]];
            let before = facing([self.vertices[vertex], from, to]);
            stretch(&merged, &from) < 1.4 && facing([merged, from, to]) >= before.min(0.5)
        })
    }

    /// Flips towards six neighbours a vertex, and out of folds.
    fn flip_edges(&mut self) {
        for [a, b] in self.topology.edges() {
            let (Some(left), Some(right)) = (self.topology.apex(a, b), self.topology.apex(b, a)) else { continue };
            let excess = |v| self.topology.fan(v).len() as i32 - if self.topology.on_rim(v) { 3 } else { 6 };
            let gain = excess(a) + excess(b) - excess(left) - excess(right) - 2;
            let worst = |pair: [Triangle; 2]| {
                let [first, second] = pair.map(|triangle| quality(triangle.map(|vertex| self.vertices[vertex])));
                first.min(second)
            };
            let before = worst([[a, b, left], [b, a, right]]);
            let after = worst([[a, right, left], [b, left, right]]);
            let better = if gain > 0 { after > before.min(0.35) } else { before < 0.6 && after > before };
            if better && !self.topology.connected(left, right) {
                self.topology.flip([a, b], [left, right]);
            }
        }
    }

    /// Rounds off creases tighter than the shortest edge can follow, where a reader would split the normals.
    fn soften_creases(&mut self) {
        let edges = self.topology.edges();
        for _ in 0..30 {
            for &[a, b] in &edges {
                let (Some(left), Some(right)) = (self.topology.apex(a, b), self.topology.apex(b, a)) else { continue };
                let normal = |triangle: Triangle| area_normal(triangle.map(|vertex| self.vertices[vertex].position));
                if normal([a, b, left]).angle(&normal([b, a, right])) > SHARPEST_DEGREES.to_radians() {
                    for vertex in [a, b, left, right].into_iter().filter(|&vertex| !self.topology.on_rim(vertex)) {
                        self.vertices[vertex].position =
                            self.vertices[vertex].position.lerp(&self.centre_of_fan(vertex), 0.3);
                    }
                }
            }
        }
    }

    fn relax(&mut self) {
        self.vertices = (0..self.vertices.len()).into_par_iter().map(|vertex| self.relaxed(vertex)).collect();
    }

    fn relaxed(&self, index: usize) -> Vertex {
        let vertex = self.vertices[index];
        if self.topology.fan(index).is_empty() {
            return vertex;
        }
        let shift = match self.topology.rim_neighbours(index) {
            Some([a, b]) => (self.between(a, b, 0.5).position - vertex.position) / 2.0,
            None => self.centre_of_fan(index) - vertex.position,
        };
        let position = self.field.project(vertex.position + shift - vertex.normal * shift.dot(&vertex.normal));
        Vertex { position, normal: self.field.normal(position), ..vertex }
    }

    /// Triangles that are too large for their place pull hardest.
    fn centre_of_fan(&self, index: usize) -> Vec3 {
        let mut sum = Vec3::zeros();
        let mut total = 0.0;
        for wedge in self.topology.fan(index) {
            let corners = [index, wedge.from, wedge.to].map(|vertex| self.vertices[vertex]);
            let positions = corners.map(|corner| corner.position);
            let size: f64 = corners.iter().map(|corner| corner.size).sum();
            // Points from a grid can be exactly collinear, which leaves a fan with no area at all.
            let weight = area_normal(positions).norm() / (size * size) + 1e-9;
            sum += positions.iter().sum::<Vec3>() / 3.0 * weight;
            total += weight;
        }
        sum / total
    }
}

/// An edge's length as a multiple of the length wanted.
fn stretch(a: &Vertex, b: &Vertex) -> f64 {
    2.0 * (a.position - b.position).norm() / (a.size + b.size)
}

/// The cosine of the angle between a triangle and the true surface.
fn facing(corners: [Vertex; 3]) -> f64 {
    let normal: Vec3 = corners.iter().map(|corner| corner.normal).sum();
    area_normal(corners.map(|corner| corner.position)).normalize().dot(&normal.normalize())
}

/// 1 for an equilateral triangle that lies along the surface, 0 for a sliver and negative for a fold.
fn quality(corners: [Vertex; 3]) -> f64 {
    let [a, b, c] = corners.map(|corner| corner.position);
    let squares = (a - b).norm_squared() + (b - c).norm_squared() + (c - a).norm_squared();
    12f64.sqrt() * area_normal([a, b, c]).norm() / squares * facing(corners).powi(3)
}
