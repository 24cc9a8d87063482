//! All that places and moves an asset's meshes.

use nalgebra::{Matrix4, UnitQuaternion, Vector3};

use super::clip::Clip;
use super::deformer::Deformer;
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

    pub fn can_move(&self) -> bool {
        !self.clips.is_empty() || self.deformers.iter().any(Option::is_some)
    }

    /// From each node's space to the file's, whether or not the scene reaches it: a joint need not be in it.
    pub fn global_transforms(&self) -> Vec<Matrix4<f64>> {
        let mut has_parent = vec![false; self.nodes.len()];
        self.nodes.iter().flat_map(|node| &node.children).for_each(|&child| has_parent[child] = true);
        let mut globals = vec![None; self.nodes.len()];
        let mut open: Vec<_> =
            (0..self.nodes.len()).filter(|&node| !has_parent[node]).map(|node| (node, Matrix4::identity())).collect();
        while let Some((node, parent)) = open.pop() {
            if globals[node].is_none() {
                let global = parent * self.nodes[node].transform.matrix();
                globals[node] = Some(global);
                open.extend(self.nodes[node].children.iter().map(|&child| (child, global)));
            }
        }
        globals.into_iter().map(|global| global.unwrap_or_else(Matrix4::identity)).collect()
    }
}
