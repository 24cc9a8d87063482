//! Moves a mesh's positions by the nodes, skins and morph targets that they came from.

use std::borrow::Cow;

use nalgebra::{Matrix3, Matrix3x4, Matrix4};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Movement;
use crate::asset::{Influences, Item, Pose, Posed, Rig, SourceVertex};
use crate::geometry::{Point, Vector, is_finite};
use crate::mesh::Normalising;

const LEAST_FOR_A_THREAD: usize = 1 << 12;

/// To model space.
type Affine = Matrix3x4<f32>;

#[derive(Debug)]
pub struct Rigging {
    from_file: Matrix4<f64>,
    /// For each item, from model space back to its mesh's.
    unplacings: Vec<Matrix4<f64>>,
    /// For each position.
    anchors: Vec<Anchor>,
}

#[derive(Debug)]
struct Anchor {
    source: SourceVertex,
    rest: Point,
    /// Undoes what the rig does to the surface here at rest.
    unbending: Matrix3<f32>,
}

/// An item in one pose, ready for many vertices.
struct Limb<'a> {
    /// From its mesh's space if it can bend, and otherwise from where it is at rest.
    transform: Affine,
    /// Morphed. Empty if it cannot bend.
    positions: Cow<'a, [Point]>,
    /// Empty if it has no skin.
    influences: &'a [Influences],
    joints: &'a [Affine],
}

fn narrowed(transform: Matrix4<f64>) -> Affine {
    transform.fixed_rows::<3>(0).into_owned().cast()
}

impl Rigging {
    /// `sources` are for each of the positions. `None` if one is not in the rig.
    pub fn new(positions: &[Point], rig: &Rig, sources: &[SourceVertex], normalising: Normalising) -> Option<Self> {
        let rest = Pose::at_rest(rig);
        let items = Posed::new(rig, &rest).items;
        let is_there = |source: &SourceVertex| {
            let deformer = items.get(source.item as usize).map(|item| rig.deformers[item.mesh].as_ref());
            deformer.is_some_and(|found| found.is_none_or(|found| (source.vertex as usize) < found.positions.len()))
        };
        (sources.len() == positions.len() && sources.iter().all(is_there)).then_some(())?;
        let anchor =
            |(&rest, &source): (&Point, &SourceVertex)| Anchor { source, rest, unbending: Matrix3::identity() };
        let anchors: Vec<Anchor> = positions.iter().zip(sources).map(anchor).collect();
        let from_file = normalising.matrix();
        let unplacing = |item: &Item| (from_file * item.transform).try_inverse().unwrap_or_else(Matrix4::identity);
        let mut rigging = Self { from_file, unplacings: items.iter().map(unplacing).collect(), anchors };
        let gradients = rigging.movement(rig, &rest).gradients;
        for (anchor, gradient) in rigging.anchors.iter_mut().zip(gradients) {
            anchor.unbending = gradient.try_inverse().unwrap_or_else(Matrix3::identity);
        }
        Some(rigging)
    }

    /// For each position.
    pub fn sources(&self) -> Vec<SourceVertex> {
        self.anchors.iter().map(|anchor| anchor.source).collect()
    }

    pub fn movement(&self, rig: &Rig, pose: &Pose) -> Movement {
        let posed = Posed::new(rig, pose);
        let narrow_all =
            |joints: &[Matrix4<f64>]| joints.iter().map(|joint| narrowed(self.from_file * joint)).collect();
        let skins: FxHashMap<usize, Vec<Affine>> = posed.skins().map(|(skin, all)| (skin, narrow_all(all))).collect();
        let limb = |(item, unplacing): (&Item, &Matrix4<f64>)| {
            let transform = self.from_file * item.transform;
            let Some(deformer) = &rig.deformers[item.mesh] else {
                let transform = narrowed(transform * unplacing);
                return Limb { transform, positions: Cow::default(), influences: &[], joints: &[] };
            };
            let skin = rig.nodes[item.node].skin;
            Limb {
                transform: narrowed(transform),
                positions: deformer.morphed_positions(&pose.morph_weights[item.node]),
                influences: if skin.is_some() { &deformer.influences } else { &[] },
                joints: skin.map_or(&[], |skin| &skins[&skin]),
            }
        };
        let limbs: Vec<Limb> = posed.items.iter().zip(&self.unplacings).map(limb).collect();
        let moved = self.anchors.par_iter().with_min_len(LEAST_FOR_A_THREAD);
        let (positions, gradients) = moved.map(|anchor| limbs[anchor.source.item as usize].carry(anchor)).unzip();
        let is_morphed = |item: &Item| {
            let [now, at_rest] = [&pose.morph_weights[item.node], &rig.nodes[item.node].morph_weights];
            now.iter().enumerate().any(|(target, &weight)| weight != at_rest.get(target).copied().unwrap_or(0.0))
        };
        Movement { positions, gradients, is_reshaped: posed.items.iter().any(is_morphed) }
    }

    /// For each position, a number for the one node that moves it, or 0 if none does. `None` where it bends.
    pub fn bodies(&self, rig: &Rig) -> Vec<Option<u32>> {
        let rest = Pose::at_rest(rig);
        let items = Posed::new(rig, &rest).items;
        let drivers = rig.drivers();
        let mut is_morphed = vec![Vec::new(); rig.deformers.len()];
        for (deformer, flags) in rig.deformers.iter().zip(&mut is_morphed) {
            let Some(deformer) = deformer else { continue };
            flags.resize(deformer.positions.len(), false);
            let displacements = deformer.targets.iter().flat_map(|target| &target.displacements);
            displacements.for_each(|displacement| flags[displacement.vertex as usize] = true);
        }
        let body = |anchor: &Anchor| {
            let item = &items[anchor.source.item as usize];
            let vertex = anchor.source.vertex as usize;
            let influences = rig.deformers[item.mesh].as_ref().and_then(|deformer| deformer.influences.get(vertex));
            let mut pulling =
                rig.nodes[item.node].skin.zip(influences).into_iter().flat_map(|(skin, influences)| {
                    influences.pulls().map(move |(joint, _)| rig.skins[skin].joints[joint])
                });
            let driver = drivers[pulling.next().unwrap_or(item.node)];
            let bends =
                pulling.any(|joint| drivers[joint] != driver) || is_morphed[item.mesh].get(vertex) == Some(&true);
            (!bends).then(|| driver.map_or(0, |node| node as u32 + 1))
        };
        self.anchors.iter().map(body).collect()
    }
}

impl Limb<'_> {
    /// Linear blend skinning. Returns the position and its gradient.
    fn carry(&self, anchor: &Anchor) -> (Point, Matrix3<f32>) {
        let vertex = anchor.source.vertex as usize;
        let mut transform = self.transform;
        if let Some(influences) = self.influences.get(vertex).filter(|influences| influences.pulls().next().is_some()) {
            transform = Affine::zeros();
            // A plain loop, since this is most of what a pose costs.
            for (&joint, &weight) in influences.joints.iter().zip(&influences.weights) {
                if weight > 0.0 {
                    let pull = self.joints[usize::from(joint)].as_slice();
                    transform.as_mut_slice().iter_mut().zip(pull).for_each(|(sum, part)| *sum += part * weight);
                }
            }
        }
        let [x, y, z, shift] = transform.data.0;
        let times = |[a, b, c]: [f32; 3]| {
            [x[0] * a + y[0] * b + z[0] * c, x[1] * a + y[1] * b + z[1] * c, x[2] * a + y[2] * b + z[2] * c]
        };
        let position =
            Point::from(times((*self.positions.get(vertex).unwrap_or(&anchor.rest)).into())) + Vector::from(shift);
        let [first, second, third] = anchor.unbending.data.0;
        if is_finite(&position) {
            (position, Matrix3::from([times(first), times(second), times(third)]))
        } else {
            (anchor.rest, Matrix3::identity())
        }
    }
}
