//! A long, hollow ear that grows along +Y and opens towards +Z.

use super::{CARAMEL, CREAM, PINK, TOFFEE, patch};
use crate::field::{Bend, Blend, Field, limb, spindle};
use crate::space::{Colour, Frame, Vec3, smoothstep, xyz};

pub struct Ear {
    pub root: Frame,
    pub bend: Bend,
    /// How far the opening is turned from the direction of the bend, in degrees.
    pub twist: f64,
}

impl Ear {
    pub fn colour(&self, p: Vec3) -> Colour {
        let p = self.straightened(p);
        let depth = hollow(p) + blade(p);
        CARAMEL
            .lerp(&TOFFEE, smoothstep(0.65, 1.05, p.y))
            .lerp(&CREAM, patch(depth + 0.002, 0.02))
            .lerp(&PINK, patch(depth + 0.036, 0.02))
    }

    pub fn straightened(&self, p: Vec3) -> Vec3 {
        Frame::at(Vec3::zeros()).yaw(self.twist).local(self.bend.straighten(self.root.local(p)))
    }
}

impl Field for Ear {
    fn distance(&self, p: Vec3) -> f64 {
        let p = self.straightened(p);
        blade(p).carve(hollow(p), 0.06)
    }
}

fn blade(p: Vec3) -> f64 {
    let leaf = 0.75 * (spindle(xyz(p.x, p.y - 0.58, p.z / 0.6), 0.45, 0.125) - 0.085);
    leaf.join(limb(p, xyz(0.0, -0.1, 0.0), 0.11, xyz(0.0, 0.3, 0.0), 0.09), 0.1)
}

fn hollow(p: Vec3) -> f64 {
    0.85 * (spindle(xyz(p.x, p.y - 0.57, (p.z - 0.09) / 0.85), 0.45, 0.12) - 0.04)
}
