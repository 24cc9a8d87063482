//! A first, rough mesh of a field. Marching tetrahedra give poor triangles, but always a manifold.

use std::collections::{HashMap, HashSet, VecDeque};

use nalgebra::Vector3;

use crate::field::Field;
use crate::mesh::{Mesh, area_normal};
use crate::space::Vec3;

type Node = Vector3<i32>;

/// Each order of the axes is a path across a cube, and each path spans one of its six tetrahedra.
const PATHS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// Meshes the connected surface around the point `inside`, visiting only the cells that it crosses.
pub fn contour(field: &impl Field, inside: Vec3, cell: f64) -> Mesh {
    let mut grid =
        Grid { field, origin: inside, cell, samples: HashMap::new(), crossings: HashMap::new(), mesh: Mesh::default() };
    let mut first = Node::zeros();
    while grid.sample(first + Node::x()) < 0.0 {
        first.x += 1;
    }
    let mut seen = HashSet::from([first]);
    let mut queue = VecDeque::from([first]);
    while let Some(cube) = queue.pop_front() {
        let mut crossed = false;
        for [a, b, _] in PATHS {
            let step = cube + Node::ith(a, 1);
            crossed |= grid.march([cube, step, step + Node::ith(b, 1), cube.add_scalar(1)]);
        }
        if crossed {
            let neighbours = (0..3).flat_map(|axis| [-1, 1].map(|step| cube + Node::ith(axis, step)));
            queue.extend(neighbours.filter(|&neighbour| seen.insert(neighbour)));
        }
    }
    grid.mesh
}

struct Grid<'a, F> {
    field: &'a F,
    origin: Vec3,
    cell: f64,
    samples: HashMap<Node, f64>,
    crossings: HashMap<[Node; 2], usize>,
    mesh: Mesh,
}

impl<F: Field> Grid<'_, F> {
    fn position(&self, node: Node) -> Vec3 {
        self.origin + node.cast() * self.cell
    }

    fn sample(&mut self, node: Node) -> f64 {
        let position = self.position(node);
        *self.samples.entry(node).or_insert_with(|| self.field.distance(position))
    }

    fn crossing(&mut self, inner: Node, outer: Node) -> usize {
        let depth = self.sample(inner);
        // Staying clear of the nodes keeps every triangle's area above zero.
        let t = (depth / (depth - self.sample(outer))).clamp(0.05, 0.95);
        let position = self.position(inner).lerp(&self.position(outer), t);
        *self.crossings.entry([inner, outer]).or_insert_with(|| self.mesh.add_vertex(position))
    }

    /// Adds the surface within one tetrahedron, and tells whether there is any.
    fn march(&mut self, nodes: [Node; 4]) -> bool {
        let (inner, outer): (Vec<_>, Vec<_>) = nodes.into_iter().partition(|&node| self.sample(node) < 0.0);
        let edges = match (&inner[..], &outer[..]) {
            (&[a], &[b, c, d]) => vec![[a, b], [a, c], [a, d]],
            (&[a, b, c], &[d]) => vec![[a, d], [b, d], [c, d]],
            (&[a, b], &[c, d]) => vec![[a, c], [a, d], [b, d], [b, c]],
            _ => return false,
        };
        let polygon: Vec<_> = edges.into_iter().map(|[inner, outer]| self.crossing(inner, outer)).collect();
        let outward = (outer[0] - inner[0]).cast();
        for pair in polygon[1..].windows(2) {
            let mut triangle = [polygon[0], pair[0], pair[1]];
            if area_normal(self.mesh.corners(triangle)).dot(&outward) < 0.0 {
                triangle.reverse();
            }
            self.mesh.triangles.push(triangle);
        }
        true
    }
}
