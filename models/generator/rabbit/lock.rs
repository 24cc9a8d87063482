//! A curved, flattened lock of fur.

use crate::field::{Bend, Field, limb};
use crate::space::{Frame, Vec3, xyz};

/// Grows along the root's +Y and curls towards its +Z. It is thinnest along X.
pub struct Lock {
    pub root: Frame,
    pub length: f64,
    pub radius: f64,
    pub curl_degrees: f64,
}

impl Field for Lock {
    fn distance(&self, p: Vec3) -> f64 {
        let bend =
            Bend { height: 0.0, radius: self.length / self.curl_degrees.to_radians(), degrees: self.curl_degrees };
        let p = bend.straighten(self.root.local(p));
        0.9 * limb(xyz(p.x * 1.15, p.y, p.z), Vec3::zeros(), self.radius, xyz(0.0, self.length, 0.0), 0.022)
    }
}
