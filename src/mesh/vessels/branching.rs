//! From the skeletons of the pieces to branches.

use rayon::prelude::*;

use super::spheres::SphereTree;
use super::tracing::Skeleton;
use super::{Branch, Station, Tree};
use crate::mesh::Mesh;
use crate::mesh::analysis::graph::Graph;
use crate::mesh::disjoint::DisjointSets;

/// All the skeletons in one list.
#[derive(Default)]
struct Network {
    stations: Vec<Station>,
    links: Vec<[u32; 2]>,
    /// For each station.
    pieces: Vec<usize>,
}

pub fn tree(mesh: &Mesh, skeletons: Vec<Skeleton>) -> Tree {
    let mut network = Network::default();
    let mut owners = vec![None; mesh.triangles.len()];
    for (piece, skeleton) in skeletons.iter().enumerate() {
        let first = network.stations.len() as u32;
        network.stations.extend(&skeleton.stations);
        network.links.extend(skeleton.links.iter().map(|link| link.map(|end| first + end)));
        network.pieces.resize(network.stations.len(), piece);
        skeleton.owners.iter().for_each(|&[triangle, station]| owners[triangle as usize] = Some(first + station));
    }
    let colours: Vec<_> =
        skeletons.iter().map(|skeleton| mesh.material_at(skeleton.owners[0][0] as usize).colour).collect();
    network.join_pieces(|a, b| colours[a] == colours[b]);
    let heirs = network.drop_stubs();
    let (branches, branch_of) = network.branches();
    let near_branches = owners.into_iter().map(|station| Some(branch_of[heirs[station? as usize]])).collect();
    Tree { branches, near_branches }
}

impl Network {
    fn graph(&self) -> Graph {
        Graph::new(self.stations.len(), self.links.iter().copied())
    }

    /// The stations from one that ends a path, up to the next fork or end.
    fn run(graph: &Graph, from: usize, next: usize) -> Vec<usize> {
        let mut run = vec![from, next];
        while let [.., before, last] = run[..]
            && graph.of(last).len() == 2
        {
            run.extend(graph.of(last).find(|&other| other != before));
        }
        run
    }

    /// Anatomy is often modelled a vessel at a time, each ending in or against the next.
    fn join_pieces(&mut self, are_alike: impl Fn(usize, usize) -> bool + Sync) {
        /// Over the sum of the two radii.
        const WIDEST_GAP: f32 = 1.7;
        const AHEAD_COSINE: f32 = 0.4;
        let graph = self.graph();
        let joint = |tip: usize| {
            let behind = graph.of(tip).next().filter(|_| graph.of(tip).len() == 1)?;
            let own = self.stations[tip];
            let heading = (own.centre - self.stations[behind].centre).try_normalize(0.0)?;
            let gap = |other: usize| own.distance(&self.stations[other]) / (own.radius + self.stations[other].radius);
            let is_met = |&other: &usize| {
                let offset = self.stations[other].centre - own.centre;
                self.pieces[other] != self.pieces[tip]
                    && gap(other) < WIDEST_GAP
                    && (offset.dot(&heading) > AHEAD_COSINE * offset.norm()
                        || self.stations[other].gap(own.centre) < 0.0)
                    && are_alike(self.pieces[other], self.pieces[tip])
            };
            let other = (0..self.stations.len()).filter(is_met).min_by(|&a, &b| gap(a).total_cmp(&gap(b)))?;
            Some((gap(other), [tip, other]))
        };
        let mut joints: Vec<(f32, [usize; 2])> = (0..self.stations.len()).into_par_iter().filter_map(joint).collect();
        joints.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut trees = DisjointSets::new(self.pieces.last().map_or(0, |last| last + 1));
        for (_, ends) in joints {
            if trees.unite(self.pieces[ends[0]], self.pieces[ends[1]]) {
                self.links.push(ends.map(|end| end as u32));
            }
        }
    }

    /// An end that hardly leaves its fork's sphere is a step of the scan, or where two pieces overlap. For each station,
    /// it gives the one that now stands for it.
    fn drop_stubs(&mut self) -> Vec<usize> {
        /// From the fork's sphere to the middle of the last one, in radii of that.
        const LEAST_REACH: f32 = 0.5;
        let graph = self.graph();
        let mut heirs = Vec::from_iter(0..self.stations.len());
        let mut degrees = Vec::from_iter(heirs.iter().map(|&station| graph.of(station).len()));
        for tip in (0..self.stations.len()).filter(|&station| graph.of(station).len() == 1) {
            let run = Vec::from_iter(graph.of(tip).flat_map(|next| Self::run(&graph, tip, next)));
            let (fork, end) = (run[run.len() - 1], self.stations[tip]);
            if degrees[fork] > 2 && self.stations[fork].gap(end.centre) < LEAST_REACH * end.radius {
                degrees[fork] -= 1;
                run.into_iter().for_each(|station| heirs[station] = fork);
            }
        }
        self.links.retain(|link| link.iter().all(|&end| heirs[end as usize] == end as usize));
        heirs
    }

    /// With the branch of each station. Each tree starts at its widest end, and the wider child comes first.
    fn branches(&self) -> (Vec<Branch>, Vec<u32>) {
        /// An end is judged by so many stations.
        const STRETCH: usize = 12;
        const NONE: u32 = u32::MAX;
        let graph = self.graph();
        let width = |run: &[usize]| {
            let stretch = &run[..run.len().min(STRETCH)];
            stretch.iter().map(|&station| self.stations[station].radius).sum::<f32>() / stretch.len() as f32
        };
        let tips = (0..self.stations.len()).filter(|&station| graph.of(station).len() == 1);
        let mut roots: Vec<Vec<usize>> =
            tips.flat_map(|tip| graph.of(tip).map(|next| Self::run(&graph, tip, next)).collect::<Vec<_>>()).collect();
        roots.sort_by(|a, b| width(b).total_cmp(&width(a)));
        let (mut branches, mut branch_of) = (Vec::new(), vec![NONE; self.stations.len()]);
        for root in roots {
            if branch_of[root[0]] != NONE {
                continue;
            }
            branch_of[root[0]] = branches.len() as u32;
            let mut open = vec![(None, root)];
            while let Some((parent, run)) = open.pop() {
                let number = branches.len();
                run[1..].iter().for_each(|&station| branch_of[station] = number as u32);
                let stations: Vec<Station> = run.iter().map(|&station| self.stations[station]).collect();
                branches.push(Branch { parent, children: Vec::new(), spheres: SphereTree::new(&stations), stations });
                parent.into_iter().for_each(|parent: usize| branches[parent].children.push(number));
                let fork = run[run.len() - 1];
                let mut children: Vec<Vec<usize>> = graph
                    .of(fork)
                    .filter(|&next| branch_of[next] == NONE)
                    .map(|next| Self::run(&graph, fork, next))
                    .collect();
                children.sort_by(|a, b| width(a).total_cmp(&width(b)));
                open.extend(children.into_iter().map(|child| (Some(number), child)));
            }
        }
        (branches, branch_of)
    }
}
