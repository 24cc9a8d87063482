//! Sorts a set of edges into networks of those that touch, to tell a line that was meant from noise.

use rustc_hash::FxHashMap;

use crate::geometry::{Vector, unit};
use crate::mesh::Mesh;
use crate::mesh::disjoint::DisjointSets;

#[derive(Clone, Copy, Debug, Default)]
pub struct Network {
    /// In radii.
    pub length: f32,
    edges: u32,
    loose_ends: u32,
    /// Where just two edges meet, and turn sharply.
    kinks: u32,
}

struct Joint {
    first_edge: usize,
    edges: u32,
    /// The sum of the unit steps along its edges, which is zero where a line goes straight on.
    pull: Vector,
}

impl Network {
    /// It wanders over small triangles and stops anywhere, as the sharp edges of a scan do.
    pub fn is_ragged(&self) -> bool {
        const LONGEST_MEAN_EDGE: f32 = 0.06;
        const MOST_FLAWS_PER_EDGE: f32 = 0.2;
        let edges = self.edges as f32;
        self.length < LONGEST_MEAN_EDGE * edges
            && 30 * self.loose_ends > self.edges
            && (self.loose_ends + self.kinks) as f32 > MOST_FLAWS_PER_EDGE * edges
    }
}

impl Mesh {
    /// For each of `sides`, the network that it is in.
    pub fn networks(&self, sides: impl Iterator<Item = usize>) -> Vec<Network> {
        /// A turn of about 35°.
        const KINK_PULL: f32 = 0.6;
        let edges: Vec<[usize; 2]> = sides.map(|side| self.ends(side)).collect();
        let step = |from: usize, to: usize| self.positions[to] - self.positions[from];
        let mut sets = DisjointSets::new(edges.len());
        let mut joints: FxHashMap<usize, Joint> = FxHashMap::default();
        for (edge, &[a, b]) in edges.iter().enumerate() {
            for (from, to) in [(a, b), (b, a)] {
                let joint = joints.entry(from).or_insert(Joint { first_edge: edge, edges: 0, pull: Vector::zeros() });
                joint.edges += 1;
                joint.pull += unit(step(from, to)).unwrap_or_default();
                sets.join(edge, joint.first_edge);
            }
        }
        let labels = sets.into_labels();
        let mut networks = vec![Network::default(); labels.count];
        for (&[a, b], &label) in edges.iter().zip(&labels.of) {
            networks[label as usize].length += step(a, b).norm();
            networks[label as usize].edges += 1;
        }
        for joint in joints.values() {
            let network = &mut networks[labels.of[joint.first_edge] as usize];
            network.loose_ends += u32::from(joint.edges == 1);
            network.kinks += u32::from(joint.edges == 2 && joint.pull.norm() > KINK_PULL);
        }
        labels.of.iter().map(|&label| networks[label as usize]).collect()
    }
}
