//! Connectivity that can be edited an edge at a time and stays manifold.

use crate::mesh::Triangle;

/// The side of a triangle that lies opposite a vertex, counter-clockwise around it.
#[derive(Clone, Copy)]
pub struct Wedge {
    pub from: usize,
    pub to: usize,
}

/// The triangles around each vertex. A deleted vertex has none.
pub struct Topology {
    fans: Vec<Vec<Wedge>>,
}

impl Topology {
    pub fn new(vertex_count: usize, triangles: &[Triangle]) -> Self {
        let mut topology = Self { fans: vec![Vec::new(); vertex_count] };
        triangles.iter().for_each(|&triangle| topology.add(triangle));
        topology
    }

    fn add(&mut self, [a, b, c]: Triangle) {
        self.fans[a].push(Wedge { from: b, to: c });
        self.fans[b].push(Wedge { from: c, to: a });
        self.fans[c].push(Wedge { from: a, to: b });
    }

    fn remove(&mut self, [a, b, c]: Triangle) {
        for [vertex, next] in [[a, b], [b, c], [c, a]] {
            self.fans[vertex].retain(|wedge| wedge.from != next);
        }
    }

    pub fn fan(&self, vertex: usize) -> &[Wedge] {
        &self.fans[vertex]
    }

    /// The third vertex of the triangle that runs from `a` to `b`.
    pub fn apex(&self, a: usize, b: usize) -> Option<usize> {
        self.fans[a].iter().find(|wedge| wedge.from == b).map(|wedge| wedge.to)
    }

    pub fn connected(&self, a: usize, b: usize) -> bool {
        self.fans[a].iter().any(|wedge| wedge.from == b || wedge.to == b)
    }

    /// The two neighbours along the boundary, for a vertex that lies on one.
    pub fn rim_neighbours(&self, vertex: usize) -> Option<[usize; 2]> {
        let fan = self.fan(vertex);
        let first = fan.iter().find(|wedge| fan.iter().all(|other| other.to != wedge.from))?;
        let last = fan.iter().find(|wedge| fan.iter().all(|other| other.from != wedge.to))?;
        Some([first.from, last.to])
    }

    pub fn on_rim(&self, vertex: usize) -> bool {
        self.rim_neighbours(vertex).is_some()
    }

    pub fn triangles(&self) -> impl Iterator<Item = Triangle> {
        let all = self.fans.iter().enumerate().flat_map(|(a, fan)| fan.iter().map(move |w| [a, w.from, w.to]));
        all.filter(|&[a, b, c]| a < b && a < c)
    }

    pub fn edges(&self) -> Vec<[usize; 2]> {
        let sides = self.triangles().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
        sides.filter(|&[a, b]| a < b || self.apex(b, a).is_none()).collect()
    }

    /// Divides an edge at a new vertex, which takes the next free index.
    pub fn split(&mut self, a: usize, b: usize) {
        let middle = self.fans.len();
        self.fans.push(Vec::new());
        for [from, to] in [[a, b], [b, a]] {
            if let Some(apex) = self.apex(from, to) {
                self.remove([from, to, apex]);
                self.add([from, middle, apex]);
                self.add([middle, to, apex]);
            }
        }
    }

    /// Whether the ends of an edge share no neighbours but its apexes; otherwise merging them pinches the surface.
    pub fn can_collapse(&self, a: usize, b: usize) -> bool {
        let apexes = [self.apex(a, b), self.apex(b, a)];
        let mut neighbours = self.fans[a].iter().flat_map(|wedge| [wedge.from, wedge.to]);
        neighbours.all(|vertex| apexes.contains(&Some(vertex)) || !self.connected(b, vertex))
    }

    pub fn collapse(&mut self, gone: usize, kept: usize) {
        for Wedge { from, to } in self.delete(gone) {
            if from != kept && to != kept {
                self.add([kept, from, to]);
            }
        }
    }

    /// Removes the triangles around a vertex and returns them.
    pub fn delete(&mut self, vertex: usize) -> Vec<Wedge> {
        let fan = self.fans[vertex].clone();
        fan.iter().for_each(|wedge| self.remove([vertex, wedge.from, wedge.to]));
        fan
    }

    /// Replaces the edge `a b` with the one between its apexes.
    pub fn flip(&mut self, [a, b]: [usize; 2], [left, right]: [usize; 2]) {
        self.remove([a, b, left]);
        self.remove([b, a, right]);
        self.add([a, right, left]);
        self.add([b, left, right]);
    }
}
