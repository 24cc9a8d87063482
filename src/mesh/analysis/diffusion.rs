//! Spreads values over a cut mesh, at a cost that is linear in its size.
//!
//! Heat takes (radius / edge)² rounds to flow a given radius. So a fine mesh is merged into coarser and coarser
//! clusters, most of the flow happens on the coarsest, and a few rounds at each finer level hide the clusters.

use nalgebra::SVector;
use rayon::prelude::*;

use super::cut_mesh::CutMesh;
use super::graph::Graph;
use crate::geometry::{Point, Vector};

const MOST_ROUNDS: usize = 14;
const POLISHING_ROUNDS: usize = 4;

#[derive(Clone, Copy)]
struct Level<'a> {
    graph: &'a Graph,
    places: &'a [Point],
    areas: &'a [f32],
}

/// Each value becomes a mean of those within about `radius`.
pub fn diffuse<const N: usize>(cut_mesh: &CutMesh, values: Vec<SVector<f32, N>>, radius: f32) -> Vec<SVector<f32, N>> {
    Level { graph: &cut_mesh.graph, places: &cut_mesh.places, areas: &cut_mesh.areas }.diffuse(values, radius * radius)
}

impl Level<'_> {
    fn diffuse<const N: usize>(self, values: Vec<SVector<f32, N>>, spread: f32) -> Vec<SVector<f32, N>> {
        let count = self.places.len();
        let spacing_squared = (1.15 * self.areas.iter().sum::<f32>() / count as f32).max(1e-12);
        let rounds = (3.0 * spread / spacing_squared).ceil().max(2.0) as usize;
        if rounds <= MOST_ROUNDS {
            return self.flow(values, spread, rounds);
        }
        let (cluster_of, cluster_count) = self.cluster();
        // Loose triangles do not merge.
        if 5 * cluster_count > 4 * count {
            return self.flow(values, spread, MOST_ROUNDS);
        }

        let mut areas = vec![0.0; cluster_count];
        let mut moments = vec![Vector::zeros(); cluster_count];
        let mut sums = vec![SVector::zeros(); cluster_count];
        for (node, &cluster) in cluster_of.iter().enumerate() {
            let (cluster, area) = (cluster as usize, self.areas[node] + 1e-20);
            areas[cluster] += area;
            moments[cluster] += self.places[node].coords * area;
            sums[cluster] += values[node] * area;
        }
        let places: Vec<Point> = moments.iter().zip(&areas).map(|(moment, area)| (moment / *area).into()).collect();
        let means = sums.iter().zip(&areas).map(|(sum, area)| sum / *area).collect();
        let cluster_of = &cluster_of;
        let links = (0..count)
            .flat_map(|a| self.graph.of(a).filter(move |&b| b > a).map(move |b| [cluster_of[a], cluster_of[b]]));
        let graph = Graph::new(cluster_count, links);

        // Merging and polishing blur too, by about this much.
        let own_spread = 3.0 * spacing_squared;
        let coarse = Level { graph: &graph, places: &places, areas: &areas }.diffuse(means, spread - own_spread);
        // A node is never given more of its cluster's value than its own size warrants, so coarse parts keep theirs.
        let inherit = |node: usize| {
            values[node].lerp(&coarse[cluster_of[node] as usize], (0.5 * spread / self.areas[node]).min(1.0))
        };
        self.flow((0..count).map(inherit).collect(), spread, POLISHING_ROUNDS)
    }

    /// Explicit heat flow. A long edge passes little in a round, so a coarse mesh keeps its shape.
    fn flow<const N: usize>(
        self,
        mut values: Vec<SVector<f32, N>>,
        spread: f32,
        rounds: usize,
    ) -> Vec<SVector<f32, N>> {
        let rate = spread / (3.0 * rounds as f32);
        let mut shares = Vec::with_capacity(self.graph.link_count());
        for (node, place) in self.places.iter().enumerate() {
            let most = 0.8 / self.graph.of(node).len() as f32;
            shares.extend(
                self.graph.of(node).map(|other| (rate / (self.places[other] - place).norm_squared()).min(most)),
            );
        }
        let mut next = values.clone();
        for _ in 0..rounds {
            next.par_iter_mut().with_min_len(2048).enumerate().for_each(|(node, next)| {
                let (own, mut sum) = (values[node].data.0[0], values[node].data.0[0]);
                for (other, share) in self.graph.of(node).zip(&shares[self.graph.links_of(node)]) {
                    let other = &values[other].data.0[0];
                    (0..N).for_each(|k| sum[k] += (other[k] - own[k]) * share);
                }
                *next = sum.into();
            });
            std::mem::swap(&mut values, &mut next);
        }
        values
    }

    /// Each free node takes its free neighbours.
    fn cluster(self) -> (Vec<u32>, usize) {
        const FREE: u32 = u32::MAX;
        let (mut cluster_of, mut count) = (vec![FREE; self.places.len()], 0);
        for node in 0..cluster_of.len() {
            if cluster_of[node] == FREE {
                for member in self.graph.of(node).chain([node]) {
                    cluster_of[member] = cluster_of[member].min(count);
                }
                count += 1;
            }
        }
        (cluster_of, count as usize)
    }
}
