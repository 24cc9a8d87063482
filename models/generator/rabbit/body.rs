//! The rabbit from the neck down, sitting on Y = 0.

use std::f64::consts::PI;

use super::{CARAMEL, CREAM, TOFFEE, patch};
use crate::field::{Blend, Field, ball, ellipsoid, limb, mirror};
use crate::space::{Colour, Frame, Vec3, heading, smoothstep, xyz};

const TAIL: Vec3 = xyz(0.21, 0.37, -0.77);

pub struct Body {
    haunch: Frame,
    foot: Frame,
    tail_puffs: Vec<Vec3>,
}

/// How much a point belongs to each, from 0 to 1.
pub struct Limbs {
    pub foreleg: f64,
    pub foot: f64,
    pub tail: f64,
}

impl Body {
    pub fn new() -> Self {
        const PUFFS: u32 = 24;
        // A golden-angle spiral spreads the puffs evenly but in no visible rows.
        let puff = |index| {
            let height = 1.0 - (2.0 * f64::from(index) + 1.0) / f64::from(PUFFS);
            let around = heading(f64::from(index) * PI * (3.0 - 5f64.sqrt())) * (1.0 - height * height).sqrt();
            TAIL + xyz(around.x, height, around.y) * 0.155
        };
        Self {
            haunch: Frame::at(xyz(0.42, 0.38, -0.04)).yaw(20.0).pitch(-20.0),
            foot: Frame::at(xyz(0.44, 0.0, 0.0)).yaw(17.0),
            tail_puffs: (0..PUFFS).map(puff).collect(),
        }
    }

    pub fn colour(&self, p: Vec3) -> Colour {
        let side = mirror(p, 0.02);
        let saddle = smoothstep(0.0, -0.6, p.z - 0.45 * (p.y - 0.6)) * smoothstep(0.55, 0.0, side.x);
        let bib = ellipsoid(p, xyz(0.0, 0.92, 0.42), xyz(0.32, 0.38, 0.36));
        let belly = ellipsoid(p, xyz(0.0, 0.3, 0.3), xyz(0.25, 0.6, 0.45));
        let front = bib.join(belly, 0.1).carve(foreleg(side) - trunk(p).min(ruff(p)), 0.03);
        let mittens = ball(side, xyz(0.16, 0.0, 0.56), 0.23);
        let socks = ball(self.foot.local(side), xyz(0.0, 0.1, 0.66), 0.27);
        let cream = front.min(mittens).min(socks).min(self.tail(p) - trunk(p));
        CARAMEL.lerp(&TOFFEE, 0.7 * saddle).lerp(&CREAM, patch(cream, 0.03))
    }

    pub fn limbs(&self, p: Vec3) -> Limbs {
        let side = mirror(p, 0.02);
        let [leg, foot] = [foreleg(side), hind_foot(self.foot.local(side))];
        let bulk = trunk(p).min(self.haunch(side));
        Limbs {
            foreleg: patch(leg - bulk.min(ruff(p)).min(foot) + 0.02, 0.09) * smoothstep(0.72, 0.42, p.y),
            foot: patch(foot - bulk.min(leg), 0.14),
            tail: patch(self.tail(p) - bulk, 0.08),
        }
    }

    fn haunch(&self, side: Vec3) -> f64 {
        ellipsoid(self.haunch.local(side), Vec3::zeros(), xyz(0.26, 0.35, 0.39))
    }

    fn tail(&self, p: Vec3) -> f64 {
        let core = ball(p, TAIL, 0.19);
        if core > 0.3 {
            return core - 0.07;
        }
        self.tail_puffs.iter().fold(core, |tail, &puff| tail.join(ball(p, puff, 0.105), 0.03))
    }
}

impl Field for Body {
    fn distance(&self, p: Vec3) -> f64 {
        let side = mirror(p, 0.02);
        trunk(p)
            .join(self.haunch(side), 0.05 + 0.1 * smoothstep(0.0, -0.45, p.z))
            .join(hind_foot(self.foot.local(side)), 0.075)
            .join(foreleg(side), 0.06 + 0.1 * smoothstep(0.45, 0.85, p.y))
            .join(ruff(p), 0.04)
            .join(self.tail(p), 0.05)
            .carve(p.y, 0.08)
    }
}

fn trunk(p: Vec3) -> f64 {
    let rump = ellipsoid(p, xyz(0.0, 0.44, -0.17), xyz(0.47, 0.5, 0.55));
    let chest = ellipsoid(p, xyz(0.0, 0.78, 0.08), xyz(0.36, 0.44, 0.34));
    rump.join(chest, 0.3)
}

/// The fluff on the chest, ending in three locks.
fn ruff(p: Vec3) -> f64 {
    // Shearing and squashing lays the locks flat against the chest.
    let flat = xyz(p.x, p.y, 1.5 * (p.z - 0.37 + 0.33 * (p.y - 0.88) + 0.55 * p.x * p.x));
    let middle = limb(flat, xyz(0.0, 0.85, 0.0), 0.19, xyz(0.0, 0.56, 0.0), 0.032);
    let outer = limb(mirror(flat, 0.02), xyz(0.115, 0.89, 0.0), 0.175, xyz(0.19, 0.66, 0.02), 0.032);
    0.75 * middle.join(outer, 0.05)
}

fn foreleg(p: Vec3) -> f64 {
    let leg = limb(p, xyz(0.22, 0.66, 0.21), 0.15, xyz(0.165, 0.14, 0.41), 0.098);
    let paw = ellipsoid(p, xyz(0.165, 0.07, 0.46), xyz(0.12, 0.1, 0.13));
    let toe = |x: f64, z: f64| ellipsoid(p, xyz(0.17 + x, 0.052, z), xyz(0.048, 0.066, 0.08));
    leg.join(paw, 0.1).join(toe(-0.072, 0.525).join(toe(0.072, 0.525), 0.026).join(toe(0.0, 0.555), 0.026), 0.04)
}

fn hind_foot(p: Vec3) -> f64 {
    let sole = limb(p, xyz(0.0, 0.07, -0.1), 0.11, xyz(0.0, 0.07, 0.36), 0.12);
    let pad = ellipsoid(p, xyz(0.0, 0.085, 0.41), xyz(0.155, 0.12, 0.2));
    let toe = |x: f64, z: f64| ellipsoid(p, xyz(x, 0.075, z), xyz(0.062, 0.085, 0.115));
    sole.join(pad, 0.08).join(toe(-0.097, 0.52).join(toe(0.097, 0.52), 0.026).join(toe(0.0, 0.565), 0.026), 0.04)
}
