//! Union-find.

use crate::geometry::Triangle;

pub struct DisjointSets {
    /// No element's parent comes after it.
    parents: Vec<u32>,
}

/// The sets, numbered in order of their first element.
pub struct Labels {
    pub of: Vec<u32>,
    pub count: usize,
}

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count as u32).collect() }
    }

    /// Returns whether they were apart.
    pub fn unite(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.root_of(a), self.root_of(b));
        self.parents[a.max(b)] = a.min(b) as u32;
        a != b
    }

    fn root_of(&mut self, mut element: usize) -> usize {
        let parents = &mut self.parents;
        while parents[element] as usize != element {
            parents[element] = parents[parents[element] as usize];
            element = parents[element] as usize;
        }
        element
    }

    pub fn join(&mut self, a: usize, b: usize) {
        self.unite(a, b);
    }

    pub fn into_labels(self) -> Labels {
        let mut labels = Labels { of: self.parents, count: 0 };
        for element in 0..labels.of.len() {
            let parent = labels.of[element] as usize;
            labels.of[element] = if parent == element { labels.count as u32 } else { labels.of[parent] };
            labels.count += usize::from(parent == element);
        }
        labels
    }
}

/// For each position, the connected piece that it is in.
pub fn pieces(position_count: usize, triangles: &[Triangle]) -> Labels {
    let mut sets = DisjointSets::new(position_count);
    for &[a, b, c] in triangles {
        sets.join(a as usize, b as usize);
        sets.join(a as usize, c as usize);
    }
    sets.into_labels()
}
