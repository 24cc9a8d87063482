//! The rig to and from its records and lists.

use std::sync::Arc;

use nalgebra::{Matrix4, Quaternion, UnitQuaternion};
use rustc_hash::FxHashMap;

use super::container::{ListReader, ListWriter, corrupt};
use super::records::{
    ChannelRecord, ClipRecord, DisplacementRecord, InfluencesRecord, InterpolationRecord, NodeRecord, PropertyRecord,
    RigRecord, SkinRecord, TransformRecord,
};
use crate::asset::{
    Channel, Clip, Deformer, Displacement, Influences, Interpolation, MorphTarget, Node, Property, Rig, Skin, Transform,
};
use crate::formats::error::Cause;

/// The times and values of the clips, each list once.
#[derive(Default)]
pub struct Tracks {
    lists: Vec<Arc<[f32]>>,
    numbers: FxHashMap<*const f32, usize>,
}

impl Tracks {
    fn number(&mut self, track: &Arc<[f32]>) -> usize {
        *self.numbers.entry(track.as_ptr()).or_insert_with(|| {
            self.lists.push(track.clone());
            self.lists.len() - 1
        })
    }
}

pub fn record(rig: &Rig, tracks: &mut Tracks) -> RigRecord {
    let skin = |skin: &Skin| SkinRecord {
        joints: skin.joints.clone(),
        inverse_binds: skin.inverse_binds.iter().map(|&matrix| matrix.into()).collect(),
    };
    let target_names = |deformer: &Deformer| deformer.targets.iter().map(|target| target.name.clone()).collect();
    let clip = |clip: &Clip| ClipRecord {
        name: clip.name.clone(),
        channels: clip.channels.iter().map(|channel| channel_record(channel, tracks)).collect(),
    };
    RigRecord {
        nodes: rig.nodes.iter().map(node_record).collect(),
        roots: rig.roots.clone(),
        skins: rig.skins.iter().map(skin).collect(),
        deformers: rig.deformers.iter().map(|deformer| deformer.as_ref().map(target_names)).collect(),
        clips: rig.clips.iter().map(clip).collect(),
        track_count: tracks.lists.len(),
    }
}

fn node_record(node: &Node) -> NodeRecord {
    NodeRecord {
        name: node.name.clone(),
        children: node.children.clone(),
        transform: match node.transform {
            Transform::Trs { translation, rotation, scale } => TransformRecord::Trs {
                translation: translation.into(),
                rotation: rotation.coords.into(),
                scale: scale.into(),
            },
            Transform::Matrix(matrix) => TransformRecord::Matrix(matrix.into()),
        },
        mesh: node.mesh,
        skin: node.skin,
        morph_weights: node.morph_weights.clone(),
        instances: node.instances.iter().map(|&matrix| matrix.into()).collect(),
        is_hidden: node.is_hidden,
    }
}

fn channel_record(channel: &Channel, tracks: &mut Tracks) -> ChannelRecord {
    ChannelRecord {
        node: channel.node,
        property: match channel.property {
            Property::Translation => PropertyRecord::Translation,
            Property::Rotation => PropertyRecord::Rotation,
            Property::Scale => PropertyRecord::Scale,
            Property::MorphWeights => PropertyRecord::MorphWeights,
        },
        interpolation: match channel.interpolation {
            Interpolation::Step => InterpolationRecord::Step,
            Interpolation::Linear => InterpolationRecord::Linear,
            Interpolation::Cubic => InterpolationRecord::Cubic,
        },
        times: tracks.number(&channel.times),
        values: tracks.number(&channel.values),
    }
}

pub fn write_lists(rig: &Rig, tracks: &Tracks, lists: &mut ListWriter) {
    for deformer in rig.deformers.iter().flatten() {
        lists.push(deformer.positions.iter().map(|&point| <[f32; 3]>::from(point)));
        lists.push(deformer.normals.iter().map(|&normal| <[f32; 3]>::from(normal)));
        lists.push(
            deformer.influences.iter().map(|&Influences { joints, weights }| InfluencesRecord { joints, weights }),
        );
        for target in &deformer.targets {
            lists.push(target.displacements.iter().map(|&Displacement { vertex, position, normal }| {
                DisplacementRecord { vertex, position: position.into(), normal: normal.into() }
            }));
        }
    }
    tracks.lists.iter().for_each(|track| lists.push(track.iter().copied()));
}

pub fn read(record: RigRecord, lists: &mut ListReader) -> Result<Rig, Cause> {
    let deformers =
        record.deformers.into_iter().map(|names| names.map(|names| read_deformer(names, lists)).transpose());
    let deformers = deformers.collect::<Result<_, _>>()?;
    let tracks: Vec<Arc<[f32]>> =
        (0..record.track_count).map(|_| lists.plain("keys").map(Arc::from)).collect::<Result<_, _>>()?;
    let skin = |skin: SkinRecord| Skin {
        joints: skin.joints,
        inverse_binds: skin.inverse_binds.into_iter().map(Matrix4::from).collect(),
    };
    let clip = |clip: ClipRecord| {
        let channels = clip.channels.into_iter().map(|channel| to_channel(channel, &tracks)).collect::<Option<_>>()?;
        Some(Clip { name: clip.name, channels })
    };
    let rig = record.clips.into_iter().map(clip).collect::<Option<_>>().map(|clips| Rig {
        nodes: record.nodes.into_iter().map(to_node).collect(),
        roots: record.roots,
        skins: record.skins.into_iter().map(skin).collect(),
        deformers,
        clips,
    });
    rig.filter(Rig::is_sound).ok_or_else(|| corrupt("its nodes, skins and clips do not fit together"))
}

fn read_deformer(target_names: Vec<String>, lists: &mut ListReader) -> Result<Deformer, Cause> {
    let positions = lists.list("bind positions", |point: [f32; 3]| point.into())?;
    let normals = lists.list("bind normals", |normal: [f32; 3]| normal.into())?;
    let influences =
        lists.list("skin weights", |InfluencesRecord { joints, weights }| Influences { joints, weights })?;
    let displacement = |record: DisplacementRecord| Displacement {
        vertex: record.vertex,
        position: record.position.into(),
        normal: record.normal.into(),
    };
    let target = |name| Ok(MorphTarget { name, displacements: lists.list("displacements", displacement)? });
    let targets = target_names.into_iter().map(target).collect::<Result<_, Cause>>()?;
    Ok(Deformer { positions, normals, influences, targets })
}

fn to_node(record: NodeRecord) -> Node {
    Node {
        name: record.name,
        children: record.children,
        transform: match record.transform {
            TransformRecord::Trs { translation, rotation, scale } => Transform::Trs {
                translation: translation.into(),
                rotation: UnitQuaternion::new_unchecked(Quaternion::from(rotation)),
                scale: scale.into(),
            },
            TransformRecord::Matrix(matrix) => Transform::Matrix(matrix.into()),
        },
        mesh: record.mesh,
        skin: record.skin,
        morph_weights: record.morph_weights,
        instances: record.instances.into_iter().map(Matrix4::from).collect(),
        is_hidden: record.is_hidden,
    }
}

fn to_channel(record: ChannelRecord, tracks: &[Arc<[f32]>]) -> Option<Channel> {
    Some(Channel {
        node: record.node,
        property: match record.property {
            PropertyRecord::Translation => Property::Translation,
            PropertyRecord::Rotation => Property::Rotation,
            PropertyRecord::Scale => Property::Scale,
            PropertyRecord::MorphWeights => Property::MorphWeights,
        },
        interpolation: match record.interpolation {
            InterpolationRecord::Step => Interpolation::Step,
            InterpolationRecord::Linear => Interpolation::Linear,
            InterpolationRecord::Cubic => Interpolation::Cubic,
        },
        times: tracks.get(record.times)?.clone(),
        values: tracks.get(record.values)?.clone(),
    })
}
