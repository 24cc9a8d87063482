//! Where each node stands, and how far each morph target is applied, at one moment.

use std::hash::BuildHasher;

use nalgebra::{DVector, Rotation3, UnitQuaternion, Vector3};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::clip::{Clip, Property, rotation_of};
use super::rig::{Rig, Transform};

/// Its lists run in parallel with the rig's nodes.
#[derive(Clone, Debug)]
pub struct Pose {
    pub transforms: Vec<Transform>,
    pub morph_weights: Vec<Vec<f32>>,
}

impl Pose {
    /// As the file has it.
    pub fn at_rest(rig: &Rig) -> Self {
        Self {
            transforms: rig.nodes.iter().map(|node| node.transform.clone()).collect(),
            morph_weights: rig.nodes.iter().map(|node| node.morph_weights.clone()).collect(),
        }
    }

    pub fn in_clip(rig: &Rig, clip: &Clip, seconds: f32) -> Self {
        let mut pose = Self::at_rest(rig);
        clip.channels.iter().for_each(|channel| pose.set(channel.node, channel.property, &channel.at(seconds)));
        pose
    }

    /// All that can move has moved, so what is still together will never part.
    pub fn extreme(rig: &Rig) -> Self {
        /// Of each channel.
        const MOST_KEYS_TRIED: usize = 8;
        let mut pose = Self::at_rest(rig);
        let mut farthest = FxHashMap::default();
        let channels = rig.clips.iter().flat_map(|clip| &clip.channels);
        for channel in channels.filter(|channel| channel.property != Property::MorphWeights) {
            let rest = &rig.nodes[channel.node].transform;
            let count = channel.times.len();
            for key in (0..count).step_by(count.div_ceil(MOST_KEYS_TRIED)).map(|number| channel.key(number)) {
                let distance = (rest.with(channel.property, &key).matrix() - rest.matrix()).norm();
                let most = farthest.entry((channel.node, channel.property as u8)).or_insert(0.0);
                if distance > *most {
                    *most = distance;
                    pose.set(channel.node, channel.property, &key);
                }
            }
        }
        // Equal weights would let opposite targets cancel.
        pose.set_morphs(rig, |name| Some(0.5 + (FxBuildHasher.hash_one(name) % 101) as f32 / 200.0));
        pose
    }

    /// `weight_of` is given each target's name, and may leave it as it is.
    pub fn set_morphs(&mut self, rig: &Rig, weight_of: impl Fn(&str) -> Option<f32>) {
        for (node, weights) in rig.nodes.iter().zip(&mut self.morph_weights) {
            let targets = rig.targets_of(node);
            weights.resize(targets.len(), 0.0);
            for (target, weight) in targets.iter().zip(weights) {
                *weight = weight_of(&target.name).unwrap_or(*weight);
            }
        }
    }

    fn set(&mut self, node: usize, property: Property, value: &DVector<f64>) {
        match property {
            Property::MorphWeights => self.morph_weights[node] = value.iter().map(|&weight| weight as f32).collect(),
            _ => self.transforms[node] = self.transforms[node].with(property, value),
        }
    }
}

impl Transform {
    fn with(&self, property: Property, value: &DVector<f64>) -> Self {
        let (mut translation, mut rotation, mut scale) = match *self {
            Self::Trs { translation, rotation, scale } => (translation, rotation, scale),
            // glTF forbids a matrix on a node that moves, but exporters write them.
            Self::Matrix(matrix) => {
                let linear = matrix.fixed_view::<3, 3>(0, 0);
                let scale = Vector3::from_fn(|axis, _| linear.column(axis).norm()) * linear.determinant().signum();
                let axes = [0, 1, 2].map(|axis| linear.column(axis) / scale[axis]);
                let rotation = UnitQuaternion::from_rotation_matrix(&Rotation3::from_basis_unchecked(&axes));
                (matrix.column(3).xyz(), rotation, scale)
            }
        };
        match property {
            Property::Translation => translation.copy_from(value),
            Property::Rotation => rotation = rotation_of(value).unwrap_or(rotation),
            Property::Scale => scale.copy_from(value),
            Property::MorphWeights => {}
        }
        Self::Trs { translation, rotation, scale }
    }
}
