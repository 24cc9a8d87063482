//! Which triangles share an edge. Side `3t + k` runs from corner k of triangle t to the next corner.

use std::collections::VecDeque;

use super::disjoint::{DisjointSets, Labels};
use crate::geometry::Triangle;

#[derive(Clone, Debug)]
pub struct Adjacency {
    across: Vec<u32>,
}

const BOUNDARY: u32 = u32::MAX;
/// On an edge of three or more triangles.
const JUNCTION: u32 = u32::MAX - 1;

/// The side that starts where `side` ends.
pub fn next_side(side: usize) -> usize {
    side - side % 3 + (side + 1) % 3
}

impl Adjacency {
    /// Linear in the size of the mesh: sides are counted into a bucket for their lower end, and paired there.
    pub fn new(triangles: &[Triangle], vertex_count: usize) -> Self {
        let corners = triangles.as_flattened();
        let lower = |side: usize| corners[side].min(corners[next_side(side)]) as usize;
        let upper = |side: &u32| corners[*side as usize].max(corners[next_side(*side as usize)]);

        let mut starts = vec![0u32; vertex_count + 1];
        (0..corners.len()).for_each(|side| starts[lower(side)] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut sides = vec![0u32; corners.len()];
        for side in 0..corners.len() {
            let slot = &mut starts[lower(side)];
            *slot -= 1;
            sides[*slot as usize] = side as u32;
        }

        let mut across = vec![BOUNDARY; corners.len()];
        let mut bucket = Vec::new();
        for bounds in starts.windows(2) {
            bucket.clear();
            bucket.extend(sides[bounds[0] as usize..bounds[1] as usize].iter().map(|side| (upper(side), *side)));
            bucket.sort_unstable_by_key(|&(upper, _)| upper);
            for edge in bucket.chunk_by(|a, b| a.0 == b.0) {
                match *edge {
                    [_] => {}
                    [(_, a), (_, b)] => (across[a as usize], across[b as usize]) = (b, a),
                    _ => edge.iter().for_each(|&(_, side)| across[side as usize] = JUNCTION),
                }
            }
        }
        Self { across }
    }

    /// Follows the triangles whose last two corners were swapped, which swaps their first and last sides.
    pub fn turn_over(&mut self, flips: &[bool]) {
        if !flips.contains(&true) {
            return;
        }
        for (sides, &is_flipped) in self.across.as_chunks_mut::<3>().0.iter_mut().zip(flips) {
            for twin in sides.iter_mut().filter(|twin| **twin < JUNCTION && flips[**twin as usize / 3]) {
                *twin = *twin + 2 - 2 * (*twin % 3);
            }
            if is_flipped {
                sides.reverse();
            }
        }
    }

    /// The other triangle's side, on an edge that exactly two share.
    pub fn twin(&self, side: usize) -> Option<usize> {
        Some(self.across[side]).filter(|&twin| twin < JUNCTION).map(|twin| twin as usize)
    }

    /// No other triangle has its edge.
    pub fn is_boundary(&self, side: usize) -> bool {
        self.across[side] == BOUNDARY
    }

    /// Three or more have.
    pub fn is_junction(&self, side: usize) -> bool {
        self.across[side] == JUNCTION
    }

    /// For each triangle, the piece that it is in, of those that hang together by inner edges.
    pub fn sheets(&self) -> Labels {
        let mut sets = DisjointSets::new(self.across.len() / 3);
        self.inner_edges().for_each(|(side, twin)| sets.join(side / 3, twin / 3));
        sets.into_labels()
    }

    /// The same, and for each triangle whether it is wound against the first of its piece.
    pub fn wound_sheets(&self, triangles: &[Triangle]) -> (Labels, Vec<bool>) {
        const UNSEEN: u32 = u32::MAX;
        let corners = triangles.as_flattened();
        let (mut of, mut is_against) = (vec![UNSEEN; triangles.len()], vec![false; triangles.len()]);
        let (mut count, mut open) = (0, VecDeque::new());
        for seed in 0..triangles.len() {
            if of[seed] != UNSEEN {
                continue;
            }
            of[seed] = count;
            open.push_back(seed);
            while let Some(triangle) = open.pop_front() {
                for side in 3 * triangle..3 * triangle + 3 {
                    if let Some(twin) = self.twin(side).filter(|twin| of[twin / 3] == UNSEEN) {
                        of[twin / 3] = count;
                        // Neighbours that agree run along their edge in opposite directions.
                        is_against[twin / 3] = is_against[triangle] ^ (corners[side] == corners[twin]);
                        open.push_back(twin / 3);
                    }
                }
            }
            count += 1;
        }
        (Labels { of, count: count as usize }, is_against)
    }

    /// Each edge that exactly two triangles share, once, as its lower and its higher side.
    pub fn inner_edges(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        (0..self.across.len()).filter_map(|side| Some((side, self.twin(side).filter(|&twin| twin > side)?)))
    }

    /// Groups the corners round each vertex, across the inner edges whose lower side `joins`.
    pub(super) fn fans(&self, joins: impl Fn(usize) -> bool) -> Labels {
        let mut sets = DisjointSets::new(self.across.len());
        for (side, twin) in self.inner_edges().filter(|&(side, _)| joins(side)) {
            sets.join(side, next_side(twin));
            sets.join(next_side(side), twin);
        }
        sets.into_labels()
    }

    pub fn boundary_edge_count(&self) -> usize {
        self.across.iter().filter(|&&twin| twin == BOUNDARY).count()
    }
}
