//! The teapot's form, standing on Y = 0 with its spout towards -X.

use crate::field::{Blend, Field, ellipsoid, limb};
use crate::space::{Vec3, smoothstep, xy, xyz};
use crate::spline::{Spline, knot};

/// Where along the spout the lip is cut.
pub const LIP: f64 = 0.89;
pub const RIM_HEIGHT: f64 = 1.56;
const BELLY: [[f64; 2]; 11] = [
    [0.0, 0.12],
    [0.3, 0.12],
    [0.64, 0.17],
    [0.97, 0.43],
    [1.06, 0.82],
    [0.89, 1.2],
    [0.58, 1.38],
    [0.46, 1.45],
    [0.5, 1.57],
    [0.3, 1.57],
    [0.0, 1.57],
];

/// As a field, the pot without its lid.
pub struct Teapot {
    /// The belly's profile, from the axis at the bottom to the axis at the top.
    pub belly: Spline,
    pub spout: Spline,
    pub handle: Spline,
}

impl Teapot {
    pub fn new() -> Self {
        Self {
            belly: Spline::new(&BELLY.map(|[radius, height]| knot(radius, height, 0.0, 0.0))),
            spout: Spline::new(&[
                knot(-0.65, 0.62, 0.0, 0.3),
                knot(-1.1, 0.6, 0.0, 0.235),
                knot(-1.42, 0.82, 0.0, 0.165),
                knot(-1.47, 1.2, 0.0, 0.12),
                knot(-1.58, 1.48, 0.0, 0.108),
                knot(-1.86, 1.72, 0.0, 0.125),
            ]),
            handle: Spline::new(&[
                knot(0.72, 1.03, 0.0, 0.095),
                knot(1.0, 1.22, 0.0, 0.08),
                knot(1.3, 1.48, 0.0, 0.078),
                knot(1.72, 1.36, 0.0, 0.082),
                knot(1.74, 0.9, 0.0, 0.074),
                knot(1.36, 0.62, 0.0, 0.064),
                knot(1.04, 0.53, 0.0, 0.066),
                knot(0.78, 0.55, 0.0, 0.085),
            ]),
        }
    }

    pub fn body(&self, p: Vec3) -> f64 {
        let foot = limb(meridian(p), xyz(0.55, 0.045, 0.0), 0.05, xyz(0.46, 0.18, 0.0), 0.04);
        let rim = (meridian(p).xy() - xy(0.495, RIM_HEIGHT)).norm() - 0.045;
        revolved(&self.belly, p).join(foot, 0.08).join(rim, 0.06)
    }

    /// A solid of its own, so that it meets the rim in a clean line.
    pub fn lid(p: Vec3) -> f64 {
        let stem = limb(p, xyz(0.0, 1.78, 0.0), 0.05, xyz(0.0, 1.9, 0.0), 0.04);
        let bud = ellipsoid(p, xyz(0.0, 1.95, 0.0), xyz(0.115, 0.09, 0.115));
        let point = limb(p, xyz(0.0, 1.98, 0.0), 0.055, xyz(0.0, 2.06, 0.0), 0.025);
        ellipsoid(p, xyz(0.0, 1.56, 0.0), xyz(0.462, 0.245, 0.462)).join(stem, 0.12).join(bud.join(point, 0.06), 0.05)
    }

    /// The spout and the handle.
    pub fn fittings(&self, p: Vec3) -> f64 {
        if p.x > 0.0 {
            // A strap, wider than it is thick.
            return self.handle.tube(xyz(p.x, p.y, p.z * 0.78));
        }
        let tube = self.spout.tube(p);
        let bore = tube + 0.045 + 0.2 * smoothstep(0.7, 0.3, self.spout.nearest(p));
        tube.carve(bore, 0.02).carve(self.below_lip(p), 0.06)
    }

    /// The lip is cut on a slant, which draws it out to a point that pours well.
    pub fn below_lip(&self, p: Vec3) -> f64 {
        (self.spout.at(LIP).centre - p).dot(&xyz(-0.06, 1.0, 0.0).normalize()) - 0.03
    }
}

impl Field for Teapot {
    fn distance(&self, p: Vec3) -> f64 {
        self.body(p).join(self.fittings(p), 0.12)
    }
}

/// Turns a point about Y into the half plane of the profiles.
pub fn meridian(p: Vec3) -> Vec3 {
    xyz(p.xz().norm(), p.y, 0.0)
}

fn revolved(profile: &Spline, p: Vec3) -> f64 {
    let t = profile.nearest(meridian(p));
    let offset = (meridian(p) - profile.at(t).centre).xy();
    offset.perp(&profile.tangent(t).xy())
}
