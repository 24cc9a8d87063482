//! Cuts a cut mesh into patches that can each be flattened with little distortion.
//!
//! They are Voronoi cells in a distance that counts bending and the field's turning as well as length. So a thin
//! vessel gets long patches that never close round it, and a flat face is one patch however large.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::field::Field;
use crate::mesh::Mesh;
use crate::mesh::analysis::cut_mesh::CutMesh;

/// Each of these alone takes a patch to its limit. Later seeds cut it down to about half.
const LENGTH: f32 = 0.55;
const BEND_RADIANS: f32 = 1.7;
const TURN_RADIANS: f32 = 0.9;

/// The way into the triangle across one side.
#[derive(Clone, Copy)]
pub struct Step {
    pub to: u32,
    pub cost: f32,
}

pub struct Patches {
    pub of_triangle: Vec<u32>,
    /// The triangles of each patch, its seed first.
    pub cores: Vec<Vec<u32>>,
    /// For each side. The cost is infinite at a cut.
    steps: Vec<Step>,
}

/// Hands out triangles cheapest first.
#[derive(Default)]
pub struct Frontier(BinaryHeap<Reverse<u64>>);

impl Frontier {
    /// The bits of a float that is not negative sort as the float does.
    pub fn push(&mut self, step: Step) {
        self.0.push(Reverse(u64::from(step.cost.to_bits()) << 32 | u64::from(step.to)));
    }

    pub fn pop(&mut self) -> Option<Step> {
        self.0.pop().map(|Reverse(bits)| Step { to: bits as u32, cost: f32::from_bits((bits >> 32) as u32) })
    }
}

impl Patches {
    pub fn new(mesh: &Mesh, cut_mesh: &CutMesh, field: &Field) -> Self {
        let count = cut_mesh.triangles.len();
        let step = |side: usize| {
            let from = side / 3;
            let Some(to) = cut_mesh.neighbour(mesh, side) else {
                return Step { to: from as u32, cost: f32::INFINITY };
            };
            let length = (mesh.centroid(from) - mesh.centroid(to)).norm();
            let bend = (field.normals[from] - field.normals[to]).norm();
            let turn = field.directions[from].cross(&field.directions[to]).dot(&field.normals[from]);
            Step {
                to: to as u32,
                cost: nalgebra::Vector3::new(length / LENGTH, bend / BEND_RADIANS, turn / TURN_RADIANS).norm(),
            }
        };
        let steps = (0..3 * count).into_par_iter().with_min_len(4096).map(step).collect();
        let mut patches = Self { of_triangle: vec![0; count], cores: Vec::new(), steps };

        let mut costs = vec![f32::INFINITY; count];
        let mut seeds = Vec::new();
        for plane in &field.planes {
            plane
                .iter()
                .for_each(|&t| (costs[t as usize], patches.of_triangle[t as usize]) = (0.0, seeds.len() as u32));
            seeds.push(plane[0]);
        }
        for seed in 0..count {
            if costs[seed].is_infinite() {
                patches.claim(seed as u32, seeds.len() as u32, &mut costs);
                seeds.push(seed as u32);
            }
        }
        patches.cores = seeds.iter().map(|&seed| vec![seed]).collect();
        for (triangle, &patch) in
            (0..).zip(&patches.of_triangle).filter(|&(triangle, &patch)| seeds[patch as usize] != triangle)
        {
            patches.cores[patch as usize].push(triangle);
        }
        patches
    }

    pub fn steps_from(&self, triangle: u32) -> &[Step] {
        &self.steps[3 * triangle as usize..][..3]
    }

    /// Takes every triangle within reach that is nearer to this seed than to any before (Dijkstra 1959).
    fn claim(&mut self, seed: u32, patch: u32, costs: &mut [f32]) {
        let mut frontier = Frontier::default();
        costs[seed as usize] = 0.0;
        frontier.push(Step { to: seed, cost: 0.0 });
        while let Some(Step { to: triangle, cost }) = frontier.pop() {
            if cost > costs[triangle as usize] {
                continue;
            }
            self.of_triangle[triangle as usize] = patch;
            for next in self.steps_from(triangle).iter().map(|step| Step { to: step.to, cost: cost + step.cost }) {
                if next.cost <= 1.0 && next.cost < costs[next.to as usize] {
                    costs[next.to as usize] = next.cost;
                    frontier.push(next);
                }
            }
        }
    }
}
