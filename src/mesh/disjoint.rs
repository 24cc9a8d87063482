//! Union-find.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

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

/// The same, for threads to join at once. The labels do not depend on their timing.
pub struct SharedSets {
    parents: Vec<AtomicU32>,
}

impl SharedSets {
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count as u32).map(AtomicU32::new).collect() }
    }

    pub fn join(&self, mut a: u32, mut b: u32) {
        loop {
            (a, b) = (self.root_of(a), self.root_of(b));
            let (low, high) = (a.min(b), a.max(b));
            if a == b || self.parents[high as usize].compare_exchange(high, low, Relaxed, Relaxed).is_ok() {
                return;
            }
        }
    }

    fn root_of(&self, mut element: u32) -> u32 {
        loop {
            let parent = self.parents[element as usize].load(Relaxed);
            let grandparent = self.parents[parent as usize].load(Relaxed);
            if parent == grandparent {
                return parent;
            }
            // It is no root, so any ancestor serves as its parent.
            self.parents[element as usize].store(grandparent, Relaxed);
            element = grandparent;
        }
    }

    pub fn into_labels(self) -> Labels {
        DisjointSets { parents: self.parents.into_iter().map(AtomicU32::into_inner).collect() }.into_labels()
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
