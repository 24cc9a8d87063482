//! Signed distance functions, negative inside, and ways to combine and query them.

use crate::space::{Vec3, heading, xy, xyz};

/// A solid, described by the approximate signed distance to its surface.
pub trait Field: Sync {
    fn distance(&self, p: Vec3) -> f64;

    fn gradient(&self, p: Vec3) -> Vec3 {
        const STEP: f64 = 1e-4;
        let corners = [xyz(1.0, 1.0, 1.0), xyz(1.0, -1.0, -1.0), xyz(-1.0, 1.0, -1.0), xyz(-1.0, -1.0, 1.0)];
        corners.iter().map(|corner| corner * self.distance(p + corner * STEP)).sum::<Vec3>() / (4.0 * STEP)
    }

    fn normal(&self, p: Vec3) -> Vec3 {
        self.gradient(p).normalize()
    }

    /// Moves a point that is near the surface onto it.
    fn project(&self, mut p: Vec3) -> Vec3 {
        for _ in 0..6 {
            let distance = self.distance(p);
            if distance.abs() < 1e-6 {
                break;
            }
            let gradient = self.gradient(p);
            // The floor keeps the step short where opposing blends cancel the gradient.
            p -= gradient * distance / gradient.norm_squared().max(0.1);
        }
        p
    }

    /// Where a ray from `inside` first leaves the solid.
    fn exit(&self, inside: Vec3, direction: Vec3) -> Vec3 {
        let direction = direction.normalize();
        (0..200).fold(inside, |p, _| p - direction * 0.5 * self.distance(p))
    }
}

impl<F: Fn(Vec3) -> f64 + Sync> Field for F {
    fn distance(&self, p: Vec3) -> f64 {
        self(p)
    }
}

/// Boolean operations on distances. The fillets are cubic, so curvature is continuous across them.
pub trait Blend {
    fn join(self, other: f64, fillet: f64) -> f64;
    fn carve(self, other: f64, fillet: f64) -> f64;
}

impl Blend for f64 {
    fn join(self, other: f64, fillet: f64) -> f64 {
        let overlap = (1.0 - (self - other).abs() / fillet).max(0.0);
        self.min(other) - overlap * overlap * overlap * fillet / 6.0
    }

    fn carve(self, other: f64, fillet: f64) -> f64 {
        -(-self).join(other, fillet)
    }
}

/// Folds space across X = 0, rounding the fold over `softness` so that mirrored shapes meet without a crease.
pub fn mirror(p: Vec3, softness: f64) -> Vec3 {
    xyz((p.x * p.x + softness * softness).sqrt(), p.y, p.z)
}

pub fn ball(p: Vec3, centre: Vec3, radius: f64) -> f64 {
    (p - centre).norm() - radius
}

pub fn ellipsoid(p: Vec3, centre: Vec3, radii: Vec3) -> f64 {
    let scaled = (p - centre).component_div(&radii);
    let slope = scaled.component_div(&radii).norm();
    if slope == 0.0 { -radii.min() } else { scaled.norm() * (scaled.norm() - 1.0) / slope }
}

/// The convex hull of two balls, neither of which contains the other.
pub fn limb(p: Vec3, start: Vec3, start_radius: f64, end: Vec3, end_radius: f64) -> f64 {
    let length = (end - start).norm();
    let axis = (end - start) / length;
    let along = (p - start).dot(&axis);
    let across = (p - start - axis * along).norm();
    let taper = (end_radius - start_radius) / length;
    let nearest = (along + across * taper / (1.0 - taper * taper).sqrt()).clamp(0.0, length);
    xy(across, along - nearest).norm() - start_radius - taper * nearest
}

/// A lemon shape about the Y axis, pointed at both ends.
pub fn spindle(p: Vec3, half_length: f64, radius: f64) -> f64 {
    let q = xy(p.xz().norm(), p.y.abs());
    let offset = (half_length * half_length - radius * radius) / (2.0 * radius);
    if (q.y - half_length) * offset > q.x * half_length {
        (q - xy(0.0, half_length)).norm()
    } else {
        (q + xy(offset, 0.0)).norm() - offset - radius
    }
}

/// Curls the Y axis towards +Z along a circular arc.
pub struct Bend {
    pub height: f64,
    pub radius: f64,
    pub degrees: f64,
}

impl Bend {
    /// Where a point of the bent shape lies on the straight one.
    pub fn straighten(&self, p: Vec3) -> Vec3 {
        let spoke = xy(self.radius - p.z, p.y - self.height);
        let angle = spoke.y.atan2(spoke.x).clamp(0.0, self.degrees.to_radians());
        let outward = heading(angle);
        xyz(p.x, self.height + self.radius * angle + outward.perp(&spoke), self.radius - outward.dot(&spoke))
    }
}
