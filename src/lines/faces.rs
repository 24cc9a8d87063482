//! Which way each triangle faces, whether it is drawn, and whether lines on it need be looked for.

use rayon::prelude::*;

use super::Reference;
use crate::mesh::analysis::outline::Outline;

const TO_THE_EYE: u8 = 1;
const TURNED_AWAY: u8 = 2;
const DRAWN: u8 = 4;
const SEARCHED: u8 = 8;

/// One that is not searched has no flags. Every edge of it is hidden.
pub struct Faces(Vec<u8>);

impl Faces {
    /// With `keeps_hidden`, all are searched.
    pub fn new(reference: &Reference, outline: &Outline, keeps_hidden: bool) -> Self {
        /// A face seen exactly edge on counts as turned away, whatever the rounding.
        const EDGE_ON_SINE: f32 = 1e-5;
        const FOR_A_TASK: usize = 1 << 14;
        let (seen, mesh) = (reference.seen, reference.seen.mesh);
        let mut flags = vec![0; mesh.triangles.len()];
        flags.par_chunks_mut(FOR_A_TASK).enumerate().for_each(|(task, flags)| {
            let mut submesh = mesh.submesh_of(task * FOR_A_TASK);
            for (triangle, flags) in (task * FOR_A_TASK..).zip(flags) {
                submesh += usize::from(triangle == mesh.submeshes[submesh].triangles.end);
                if !(keeps_hidden || reference.may_show[triangle]) {
                    continue;
                }
                let normal = outline.face_normals[triangle];
                let to_eye = seen.towards_eye(mesh.positions[mesh.triangles[triangle][0] as usize]);
                let along = normal.dot(&to_eye);
                let is_outside = (along > 0.0) & (along * along > EDGE_ON_SINE * EDGE_ON_SINE * to_eye.norm_squared());
                let bit = |bit: u8, is_set: bool| bit * u8::from(is_set);
                *flags = bit(TO_THE_EYE, is_outside)
                    | bit(TURNED_AWAY, !is_outside & (normal.norm_squared() > 0.0))
                    | bit(DRAWN, seen.sides[submesh].include(is_outside))
                    | SEARCHED;
            }
        });
        Self(flags)
    }

    /// False for the wall of a room that the eye looks in through, whose lines would hang in the air.
    #[inline]
    pub fn is_drawn(&self, triangle: usize) -> bool {
        self.0[triangle] & DRAWN != 0
    }

    #[inline]
    pub fn is_searched(&self, triangle: usize) -> bool {
        self.0[triangle] & SEARCHED != 0
    }

    /// One faces the eye, and the other is turned away.
    #[inline]
    pub fn are_opposed(&self, a: usize, b: usize) -> bool {
        (self.0[a] ^ self.0[b]) & (TO_THE_EYE | TURNED_AWAY) == TO_THE_EYE | TURNED_AWAY
    }

    pub fn searched(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&triangle| self.is_searched(triangle))
    }

    /// Those that face the eye.
    pub fn in_front(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&triangle| self.0[triangle] & TO_THE_EYE != 0)
    }
}
