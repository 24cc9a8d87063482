//! Moves an arranged mesh: each of its positions follows one of the whole's.

use std::sync::Arc;

use super::{Method, Motion, Movement, Mover};
use crate::asset::Pose;
use crate::geometry::Vector;
use crate::mesh::Normalising;

/// In the model space of the whole.
#[derive(Debug)]
pub struct Tether {
    pub origin: u32,
    /// From there, on the surface. It turns with that.
    pub offset: Vector,
    /// By which its part is moved away.
    pub shift: Vector,
}

#[derive(Debug)]
pub struct Tethering {
    whole: Arc<Mover>,
    tethers: Vec<Tether>,
    /// From the whole's model space.
    root: Normalising,
}

impl Motion {
    pub(in crate::mesh) fn tethered(whole: &Self, tethers: Vec<Tether>, root: Normalising) -> Self {
        let Some(mover) = &whole.mover else { return Self::default() };
        // Parts that have been moved apart no longer move as one.
        let body = |tether: &Tether| mover.bodies[tether.origin as usize].filter(|_| tether.shift == Vector::zeros());
        Self::of(Mover {
            rig: mover.rig.clone(),
            bodies: tethers.iter().map(body).collect(),
            method: Method::Tethered(Tethering { whole: mover.clone(), tethers, root }),
        })
    }
}

impl Tethering {
    pub(super) fn movement(&self, pose: &Pose) -> Movement {
        let whole = self.whole.movement(pose);
        let follow = |tether: &Tether| {
            let gradient = whole.gradients[tether.origin as usize];
            let point = whole.positions[tether.origin as usize] + gradient * tether.offset + tether.shift;
            (self.root.to_model(point.coords.cast()), gradient)
        };
        let (positions, gradients) = self.tethers.iter().map(follow).unzip();
        Movement { positions, gradients, is_reshaped: whole.is_reshaped }
    }
}
