//! What bends a mesh: the joints that pull each vertex, and morph targets.

use std::borrow::Cow;

use crate::geometry::{Point, Vector};

/// Its lists run in parallel with the mesh's positions.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Deformer {
    /// Before any morph or skin.
    pub positions: Vec<Point>,
    /// Zero where the file has none.
    pub normals: Vec<Vector>,
    /// Empty if the mesh is not skinned.
    pub influences: Vec<Influences>,
    pub targets: Vec<MorphTarget>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Influences {
    /// Indices into a skin's joints.
    pub joints: [u16; Self::MOST],
    /// They add up to 1, or are all 0 for a vertex that only follows its node.
    pub weights: [f32; Self::MOST],
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MorphTarget {
    pub name: String,
    /// Only of the vertices that move.
    pub displacements: Vec<Displacement>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Displacement {
    pub vertex: u32,
    pub position: Vector,
    pub normal: Vector,
}

impl Influences {
    pub const MOST: usize = 8;

    /// With weights that add up to 1. `None` if nothing pulls.
    pub fn normalised(self) -> Option<Self> {
        let sum: f32 = self.weights.iter().sum();
        let weights = self.weights.map(|weight| weight / sum);
        sum.is_normal().then_some(Self { joints: self.joints, weights })
    }

    /// Each joint that pulls, with its weight.
    pub fn pulls(&self) -> impl Iterator<Item = (usize, f32)> + Clone {
        self.joints.into_iter().map(usize::from).zip(self.weights).filter(|(_, weight)| *weight > 0.0)
    }
}

impl Deformer {
    /// How many joints a skin must have to serve this mesh.
    pub fn joint_count(&self) -> usize {
        self.influences.iter().flat_map(Influences::pulls).map(|(joint, _)| joint + 1).max().unwrap_or(0)
    }

    pub(super) fn is_sound(&self) -> bool {
        let count = self.positions.len();
        let mut displacements = self.targets.iter().flat_map(|target| &target.displacements);
        self.normals.len() == count
            && [0, count].contains(&self.influences.len())
            && displacements.all(|displacement| (displacement.vertex as usize) < count)
    }

    /// Each displacement that these weights apply, with its weight.
    fn applied<'a>(&'a self, weights: &'a [f32]) -> impl Iterator<Item = (&'a Displacement, f32)> {
        let targets = self.targets.iter().zip(weights).filter(|(_, weight)| **weight != 0.0);
        targets.flat_map(|(target, &weight)| target.displacements.iter().map(move |moved| (moved, weight)))
    }

    pub fn morphed_positions(&self, weights: &[f32]) -> Cow<'_, [Point]> {
        let mut positions = Cow::from(&self.positions);
        self.applied(weights).for_each(|(moved, by)| positions.to_mut()[moved.vertex as usize] += moved.position * by);
        positions
    }

    pub fn morphed_normals(&self, weights: &[f32]) -> Cow<'_, [Vector]> {
        let mut normals = Cow::from(&self.normals);
        self.applied(weights).for_each(|(moved, by)| normals.to_mut()[moved.vertex as usize] += moved.normal * by);
        normals
    }
}
