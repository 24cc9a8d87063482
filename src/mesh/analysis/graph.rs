//! Neighbour lists in one allocation.

use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Graph {
    starts: Vec<u32>,
    neighbours: Vec<u32>,
}

impl Graph {
    /// Each link goes both ways. Repeats and loops are dropped.
    pub fn new(node_count: usize, links: impl Iterator<Item = [u32; 2]> + Clone) -> Self {
        let directed = links.filter(|[a, b]| a != b).flat_map(|[a, b]| [[a, b], [b, a]]);
        let mut starts = vec![0u32; node_count + 1];
        directed.clone().for_each(|[from, _]| starts[from as usize] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut neighbours = vec![0; starts[node_count] as usize];
        directed.for_each(|[from, to]| {
            starts[from as usize] -= 1;
            neighbours[starts[from as usize] as usize] = to;
        });

        let mut kept = 0;
        for node in 0..node_count {
            let list = starts[node] as usize..starts[node + 1] as usize;
            starts[node] = kept as u32;
            neighbours[list.clone()].sort_unstable();
            for index in list {
                if kept == starts[node] as usize || neighbours[kept - 1] != neighbours[index] {
                    neighbours[kept] = neighbours[index];
                    kept += 1;
                }
            }
        }
        starts[node_count] = kept as u32;
        neighbours.truncate(kept);
        neighbours.shrink_to_fit();
        Self { starts, neighbours }
    }

    /// Each way counts.
    pub fn link_count(&self) -> usize {
        self.neighbours.len()
    }

    /// Where a node's links are among all of them.
    pub fn links_of(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    pub fn of(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.neighbours[self.links_of(node)].iter().map(|&other| other as usize)
    }
}
