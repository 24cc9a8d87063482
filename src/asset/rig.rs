//! All that places and moves an asset's meshes.

use nalgebra::{Matrix4, UnitQuaternion, Vector3};

use super::clip::{Clip, Property};
use super::deformer::{Deformer, MorphTarget};
use crate::limits;

/// Every index in it is in range, and no node that the roots reach is its own ancestor.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rig {
    pub nodes: Vec<Node>,
    /// The nodes that the scene starts from.
    pub roots: Vec<usize>,
    pub skins: Vec<Skin>,
    /// For each mesh: `None` if it is rigid.
    pub deformers: Vec<Option<Deformer>>,
    pub clips: Vec<Clip>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    pub name: String,
    pub children: Vec<usize>,
    /// To its parent's space.
    pub transform: Transform,
    pub mesh: Option<usize>,
    pub skin: Option<usize>,
    /// At rest, for each of its mesh's morph targets.
    pub morph_weights: Vec<f32>,
    /// With any, the mesh is drawn once for each, within the node's own space.
    pub instances: Vec<Matrix4<f64>>,
    /// This hides its children too.
    pub is_hidden: bool,
}

/// In f64, since a georeferenced model is far from its origin.
#[derive(Clone, Debug, PartialEq)]
pub enum Transform {
    /// The form that a clip can drive.
    Trs {
        translation: Vector3<f64>,
        rotation: UnitQuaternion<f64>,
        scale: Vector3<f64>,
    },
    Matrix(Matrix4<f64>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Skin {
    /// Nodes.
    pub joints: Vec<usize>,
    /// From the mesh's space to each joint's.
    pub inverse_binds: Vec<Matrix4<f64>>,
}

impl Default for Transform {
    fn default() -> Self {
        Self::Matrix(Matrix4::identity())
    }
}

impl Transform {
    pub fn matrix(&self) -> Matrix4<f64> {
        match self {
            Self::Trs { translation, rotation, scale } => {
                rotation.to_homogeneous().prepend_nonuniform_scaling(scale).append_translation(translation)
            }
            Self::Matrix(matrix) => *matrix,
        }
    }
}

impl Rig {
    /// Each once, where it is.
    pub fn showing_each_mesh(count: usize) -> Self {
        Self {
            nodes: (0..count).map(|mesh| Node { mesh: Some(mesh), ..Node::default() }).collect(),
            roots: (0..count).collect(),
            deformers: vec![None; count],
            ..Self::default()
        }
    }

    /// Whether it keeps the promises of its type. For a rig that was read as it is from a file.
    pub fn is_sound(&self) -> bool {
        let are_nodes = |indices: &[usize]| indices.iter().all(|&index| index < self.nodes.len());
        let joints_needed: Vec<usize> =
            self.deformers.iter().map(|deformer| deformer.as_ref().map_or(0, Deformer::joint_count)).collect();
        let is_sound_node = |node: &Node| {
            let needed = node.mesh.map_or(Some(&0), |mesh| joints_needed.get(mesh));
            let has_joints = |skin: usize| self.skins.get(skin).is_some_and(|skin| Some(&skin.joints.len()) >= needed);
            are_nodes(&node.children) && needed.is_some() && node.skin.is_none_or(has_joints)
        };
        let mut channels = self.clips.iter().flat_map(|clip| &clip.channels);
        are_nodes(&self.roots)
            && self.nodes.iter().all(is_sound_node)
            && self.skins.iter().all(|skin| are_nodes(&skin.joints) && skin.inverse_binds.len() == skin.joints.len())
            && self.deformers.iter().flatten().all(Deformer::is_sound)
            && channels.all(|channel| channel.node < self.nodes.len() && channel.has_a_value_for_each_time())
            && self.is_shallow()
    }

    /// A cycle is endlessly deep.
    fn is_shallow(&self) -> bool {
        let mut level = self.roots.clone();
        for _ in 0..limits::NESTING {
            level.sort_unstable();
            level.dedup();
            level = level.iter().flat_map(|&node| &self.nodes[node].children).copied().collect();
        }
        level.is_empty()
    }

    /// What is scaled to nothing at rest would lose its faces. If a clip grows it, it keeps a size too small to see.
    pub(super) fn keep_what_grows(&mut self) {
        /// Of its greatest size. Any less, and `f32` would not hold its shape.
        const SEED: f64 = 1e-4;
        let mut greatest = vec![0.0_f64; self.nodes.len()];
        let channels = self.clips.iter().flat_map(|clip| &clip.channels);
        for channel in channels.filter(|channel| channel.property == Property::Scale) {
            let sizes = (0..channel.times.len()).map(|key| channel.key(key).amax());
            greatest[channel.node] = sizes.fold(greatest[channel.node], f64::max);
        }
        for (node, greatest) in self.nodes.iter_mut().zip(greatest) {
            if let Transform::Trs { scale, .. } = &mut node.transform {
                scale.iter_mut().filter(|factor| **factor == 0.0).for_each(|factor| *factor = SEED * greatest);
            }
        }
    }

    pub fn can_move(&self) -> bool {
        !self.clips.is_empty() || self.deformers.iter().any(Option::is_some)
    }

    pub fn targets_of(&self, node: &Node) -> &[MorphTarget] {
        node.mesh.and_then(|mesh| self.deformers[mesh].as_ref()).map_or(&[], |deformer| &deformer.targets)
    }

    /// From each node's space to the file's. `locals` are to their parents'.
    pub fn global_transforms(&self, locals: &[Transform]) -> Vec<Matrix4<f64>> {
        self.handed_down(Matrix4::identity(), |parent, node| parent * locals[node].matrix())
    }

    /// For each node, the nearest that a clip moves, of itself and its ancestors.
    pub fn drivers(&self) -> Vec<Option<usize>> {
        let mut is_driven = vec![false; self.nodes.len()];
        self.clips.iter().flat_map(|clip| &clip.channels).for_each(|channel| is_driven[channel.node] = true);
        self.handed_down(None, |of_parent, node| if is_driven[node] { Some(node) } else { of_parent })
    }

    /// A value for each node from its parent's, whether or not the scene reaches it: a joint need not be in it.
    fn handed_down<T: Copy>(&self, at_root: T, of_child: impl Fn(T, usize) -> T) -> Vec<T> {
        let mut has_parent = vec![false; self.nodes.len()];
        self.nodes.iter().flat_map(|node| &node.children).for_each(|&child| has_parent[child] = true);
        let mut values = vec![None; self.nodes.len()];
        let mut open: Vec<_> =
            (0..self.nodes.len()).filter(|&node| !has_parent[node]).map(|node| (node, at_root)).collect();
        while let Some((node, of_parent)) = open.pop() {
            if values[node].is_none() {
                let value = of_child(of_parent, node);
                values[node] = Some(value);
                open.extend(self.nodes[node].children.iter().map(|&child| (child, value)));
            }
        }
        values.into_iter().map(|value| value.unwrap_or(at_root)).collect()
    }
}
