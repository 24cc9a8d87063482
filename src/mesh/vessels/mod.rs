//! The centre-lines of a tubular surface, open or closed, as a tree of branches.
//!
//! 1. `patches` covers each piece of the surface with small patches, and finds the ball that fits inside at each.
//! 2. `tracing` follows the widest balls from the furthest patch, and again from whatever that leaves uncovered, as
//!    TEASAR does with voxels (Sato et al. 2000).
//! 3. `centring` moves each point of such a path to the middle of its largest inscribed sphere.
//! 4. `branching` joins the paths, and cuts them into branches from the widest end down.

mod branching;
mod centring;
mod colouring;
mod lumen;
mod patches;
mod spheres;
mod tracing;

use std::sync::Arc;

use rayon::prelude::*;

use super::{Mesh, Model};
use crate::geometry::{Point, mix};
use crate::markup::BranchRule;
use lumen::Lumen;
use spheres::SphereTree;

pub use colouring::{Colouring, calibre_colour};

#[derive(Debug, thiserror::Error)]
pub enum VesselError {
    #[error("{0} has no centre-lines, since it is not shaped like a tube or a tree of tubes")]
    NoTube(String),
    #[error("{model} has no branch '{name}'; they are branch-1 to branch-{count}, and `meshink vessels` lists them")]
    UnknownBranch { model: String, name: String, count: usize },
}

/// In model space. It may be several trees.
#[derive(Debug, Default)]
pub struct Tree {
    /// A parent comes before its children.
    pub branches: Vec<Branch>,
    /// For each triangle of a tube, a branch that it is on or next to.
    pub near_branches: Vec<Option<u32>>,
}

#[derive(Debug)]
pub struct Branch {
    pub parent: Option<usize>,
    children: Vec<usize>,
    /// Downstream, from the parent's last. At least two.
    pub stations: Vec<Station>,
    spheres: SphereTree,
}

/// A point of a centre-line, with the radius of the largest sphere about it that stays inside.
#[derive(Clone, Copy, Debug)]
pub struct Station {
    pub centre: Point,
    pub radius: f32,
}

impl Station {
    pub fn distance(&self, other: &Self) -> f32 {
        (self.centre - other.centre).norm()
    }

    pub fn towards(&self, other: &Self, share: f32) -> Self {
        Self { centre: self.centre.lerp(&other.centre, share), radius: mix(self.radius, other.radius, share) }
    }

    /// Of a point, from the sphere's surface.
    pub fn gap(&self, point: Point) -> f32 {
        (point - self.centre).norm() - self.radius
    }
}

pub fn length(stations: &[Station]) -> f32 {
    stations.windows(2).map(|pair| pair[0].distance(&pair[1])).sum()
}

/// By length.
fn mean_radius(stations: &[Station]) -> f32 {
    let sum: f32 = stations.windows(2).map(|pair| pair[0].distance(&pair[1]) * (pair[0].radius + pair[1].radius)).sum();
    if sum > 0.0 { sum / (2.0 * length(stations)) } else { stations[0].radius }
}

impl Branch {
    /// The stations that have left the fork it starts at, whose spheres are as wide as the parent.
    pub fn own_stations(&self) -> std::ops::Range<usize> {
        let fork = self.stations[0];
        let first = self.stations.iter().position(|station| self.parent.is_none() || fork.gap(station.centre) > 0.0);
        first.unwrap_or(0)..self.stations.len()
    }

    pub fn mean_radius(&self) -> f32 {
        mean_radius(&self.stations[self.own_stations()])
    }

    /// An index into `stations`.
    pub fn narrowest(&self) -> usize {
        self.own_stations().min_by(|&a, &b| self.stations[a].radius.total_cmp(&self.stations[b].radius)).unwrap_or(0)
    }
}

impl Tree {
    fn new(mesh: &Mesh) -> Self {
        /// Of the model's area. A machine with a few pins in it is no tree of tubes.
        const LEAST_TUBULAR: f32 = 0.2;
        let (bvh, sheets) = (mesh.bvh(), mesh.adjacency.sheets());
        let mut pieces = vec![Vec::new(); sheets.count];
        sheets.of.iter().zip(0..).for_each(|(&sheet, triangle)| pieces[sheet as usize].push(triangle));
        let trace = |(piece, triangles): (usize, &Vec<u32>)| {
            let lumen = |is_a_bore| Lumen { mesh, bvh: &bvh, sheets: &sheets, piece: piece as u32, is_a_bore };
            tracing::trace(&lumen(false), triangles).or_else(|| tracing::trace(&lumen(true), triangles))
        };
        let skeletons: Vec<_> = pieces.par_iter().enumerate().filter_map(trace).collect();
        let area: f32 = (0..mesh.triangles.len()).map(|triangle| mesh.triangle_area(triangle)).sum();
        if skeletons.iter().map(|skeleton| skeleton.area).sum::<f32>() < LEAST_TUBULAR * area {
            return Self::default();
        }
        branching::tree(mesh, skeletons)
    }

    pub fn name_of(branch: usize) -> String {
        format!("branch-{}", branch + 1)
    }

    /// By that name, by its number alone, or by a name that one of the rules gives.
    pub fn find(&self, name: &str, rules: &[BranchRule]) -> Option<usize> {
        let is_given =
            |rule: &&BranchRule| rule.name.as_ref().is_some_and(|given| given.to_lowercase() == name.to_lowercase());
        let name = rules.iter().find(is_given).map_or(name, |rule| &rule.branch).trim().to_lowercase();
        let number: usize = name.strip_prefix("branch-").unwrap_or(&name).parse().ok()?;
        number.checked_sub(1).filter(|&branch| branch < self.branches.len())
    }

    /// For each branch, what the nearest rule upstream says.
    pub fn passed_down<T: Clone>(
        &self,
        rules: &[BranchRule],
        said: impl Fn(&BranchRule) -> Option<T>,
    ) -> Vec<Option<T>> {
        let mut values = vec![None; self.branches.len()];
        for (branch, value) in rules.iter().filter_map(|rule| self.find(&rule.branch, &[]).zip(said(rule))) {
            values[branch] = Some(value);
        }
        for (index, branch) in self.branches.iter().enumerate() {
            values[index] = values[index].take().or_else(|| values[branch.parent?].clone());
        }
        values
    }

    /// From the root of its tree to its end.
    pub fn route_to(&self, branch: usize) -> Vec<Station> {
        let upstream: Vec<usize> =
            std::iter::successors(Some(branch), |&branch| self.branches[branch].parent).collect();
        let own = |&branch: &usize| {
            self.branches[branch].stations.iter().skip(usize::from(self.branches[branch].parent.is_some()))
        };
        upstream.iter().rev().flat_map(own).copied().collect()
    }

    /// The radii that the colours run between: all but the narrowest and widest few, and never quite alike.
    pub fn calibres(&self) -> [f32; 2] {
        const LEAST_RATIO: f32 = 1.25;
        let mut radii: Vec<f32> =
            self.branches.iter().flat_map(|branch| &branch.stations).map(|station| station.radius).collect();
        radii.sort_by(f32::total_cmp);
        let [least, most] = [radii[radii.len() / 100], radii[radii.len() - 1 - radii.len() / 400]];
        let spread = (LEAST_RATIO * least / most).max(1.0).sqrt();
        [least / spread, most * spread]
    }

    /// The branch and the station that a point of a triangle belongs to.
    pub fn nearest(&self, triangle: usize, point: Point) -> Option<(usize, Station)> {
        let near = self.near_branches.get(triangle).copied()?? as usize;
        let parent = self.branches[near].parent;
        let families = parent
            .into_iter()
            .chain([near])
            .flat_map(|head| self.branches[head].children.iter().copied().chain([head]));
        let related = families.map(|index| (index, &self.branches[index]));
        let stations = related.map(|(index, branch)| {
            (index, branch.stations[branch.spheres.nearest(&branch.stations, branch.own_stations().start, point)])
        });
        stations.min_by(|a, b| a.1.gap(point).total_cmp(&b.1.gap(point)))
    }
}

impl Model {
    /// In the model space of the whole.
    pub fn vessels(&self) -> Result<Arc<Tree>, VesselError> {
        let mesh = &self.whole().mesh;
        let tree = mesh.derived.vessels.get((), || Tree::new(mesh));
        if tree.branches.is_empty() { Err(VesselError::NoTube(self.name.clone())) } else { Ok(tree) }
    }

    /// `None` until they have been looked for. They may have no branches.
    pub fn known_vessels(&self) -> Option<Arc<Tree>> {
        self.whole().mesh.derived.vessels.peek(&())
    }

    pub fn branch_named(&self, name: &str, rules: &[BranchRule]) -> Result<usize, VesselError> {
        let tree = self.vessels()?;
        let unknown =
            || VesselError::UnknownBranch { model: self.name.clone(), name: name.into(), count: tree.branches.len() };
        tree.find(name, rules).ok_or_else(unknown)
    }
}

#[cfg(test)]
mod tests;
