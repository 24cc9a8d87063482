//! A model in a pose. No analysis is done again for it: what was found at rest is carried along.
//!
//! 1. [`ClipSettings`] and the time make a [`Cue`].
//! 2. A `Mover` puts each position where the rig, or the subdivision of a moving mesh, takes it.
//! 3. The `Stage` centres and scales that, so that a posed mesh too is within the unit sphere.
//! 4. `posing` makes the mesh, and `carried` its analysis.

mod carried;
mod posing;
mod refinement;
mod rigging;
mod settings;
mod stage;
mod tethering;

use std::sync::Arc;

use nalgebra::Matrix3;

use super::{Mesh, Model, Normalising};
use crate::asset::{Clip, Pose, Rig, SourceVertex};
use crate::geometry::{Point, Vector};
use crate::memo::Memo;
use refinement::Refinement;
use rigging::Rigging;
use stage::Stage;
use tethering::Tethering;

pub use posing::Posing;
pub use refinement::{Ancestor, Lineage, Origin};
pub use settings::{ClipSettings, Morphs, UnknownName};
pub(super) use tethering::Tether;

/// All that decides a model's poses, but for the time.
#[derive(Clone, Debug, PartialEq)]
pub struct Cue {
    clip: Option<usize>,
    morphs: Morphs,
    in_place: bool,
    frames_all_poses: bool,
    /// In model space.
    up: Vector,
}

/// How a model moves. The default is not at all.
#[derive(Debug, Default)]
pub struct Motion {
    mover: Option<Arc<Mover>>,
    stages: Memo<Cue, Stage>,
    meshes: Memo<(Cue, f32), Mesh>,
}

#[derive(Debug)]
struct Mover {
    rig: Arc<Rig>,
    method: Method,
    /// For each position. Those with one number move as one solid. `None` where the surface bends.
    bodies: Vec<Option<u32>>,
}

#[derive(Debug)]
enum Method {
    Rigged(Rigging),
    Refined(Refinement),
    Tethered(Tethering),
}

/// Where each position has gone, in the model space of the rest pose.
struct Movement {
    positions: Vec<Point>,
    /// What has happened to the surface round each: turned, stretched and sheared.
    gradients: Vec<Matrix3<f32>>,
    /// It has also bent in a way that those do not tell.
    is_reshaped: bool,
}

impl Motion {
    fn of(mover: Mover) -> Self {
        Self { mover: Some(mover.into()), ..Self::default() }
    }

    /// `sources` are for each vertex, or empty for a still model. `None` if they do not fit the rig.
    pub fn rigged(mesh: &Mesh, rig: &Arc<Rig>, sources: &[SourceVertex], normalising: Normalising) -> Option<Self> {
        let Some(&first) = sources.first() else { return Some(Self::default()) };
        let mut of_positions = vec![first; mesh.positions.len()];
        mesh.positions_of_vertices()
            .into_iter()
            .zip(sources)
            .for_each(|(position, &source)| of_positions[position as usize] = source);
        Mover::rigged(&mesh.positions, rig, &of_positions, normalising).map(Self::of)
    }

    /// For a mesh that differs only in its vertices.
    pub(super) fn for_the_same_positions(&self) -> Self {
        Self { mover: self.mover.clone(), ..Self::default() }
    }

    pub fn is_possible(&self) -> bool {
        self.mover.is_some()
    }
}

impl Mover {
    /// `sources` are for each of the positions.
    fn rigged(positions: &[Point], rig: &Arc<Rig>, sources: &[SourceVertex], normalising: Normalising) -> Option<Self> {
        let rigging = Rigging::new(positions, rig, sources, normalising)?;
        Some(Self { rig: rig.clone(), bodies: rigging.bodies(rig), method: Method::Rigged(rigging) })
    }

    fn movement(&self, pose: &Pose) -> Movement {
        match &self.method {
            Method::Rigged(rigging) => rigging.movement(&self.rig, pose),
            Method::Refined(refinement) => refinement.movement(pose),
            Method::Tethered(tethering) => tethering.movement(pose),
        }
    }

    fn seconds(&self, cue: &Cue) -> f32 {
        cue.clip.map_or(0.0, |clip| self.rig.clips[clip].seconds())
    }

    /// `seconds` is within the clip.
    fn at(&self, cue: &Cue, seconds: f32) -> Movement {
        let rig = &self.rig;
        let mut pose =
            cue.clip.map_or_else(|| Pose::at_rest(rig), |clip| Pose::in_clip(rig, &rig.clips[clip], seconds));
        pose.set_morphs(rig, |name| cue.morphs.weight_of(name));
        self.movement(&pose)
    }
}

/// The time within a clip of this length, which loops.
pub fn looped(time: f32, seconds: f32) -> f32 {
    if seconds > 0.0 { time.rem_euclid(seconds) } else { 0.0 }
}

impl Model {
    /// Those that it can play.
    pub fn clips(&self) -> &[Clip] {
        if self.motion.is_possible() { &self.rig.clips } else { &[] }
    }

    /// An exporter's first clip may be empty.
    pub fn first_moving_clip(&self) -> Option<usize> {
        self.clips().iter().position(|clip| clip.seconds() > 0.0)
    }

    /// The mesh that is drawn. With no cue it is the one at rest, and costs nothing.
    pub fn posed(&self, cue: Option<Cue>, time: f32) -> Arc<Mesh> {
        let Some((cue, mover)) = cue.zip(self.motion.mover.as_ref()) else { return self.mesh.clone() };
        let seconds = looped(time, mover.seconds(&cue));
        self.motion.meshes.get((cue.clone(), seconds), || {
            let stage = self.motion.stages.get(cue.clone(), || Stage::new(mover, &self.mesh, &cue));
            posing::mesh(&self.mesh, mover, &stage, cue, seconds)
        })
    }
}

#[cfg(test)]
mod tests;
