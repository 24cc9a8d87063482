//! Vectors, local frames and interpolation.

use nalgebra::{Rotation3, Vector2, Vector3};

pub type Vec2 = Vector2<f64>;
pub type Vec3 = Vector3<f64>;
/// Display sRGB, each channel from 0 to 1.
pub type Colour = Vector3<f64>;

pub const fn xy(x: f64, y: f64) -> Vec2 {
    Vec2::new(x, y)
}

pub const fn xyz(x: f64, y: f64, z: f64) -> Vec3 {
    Vec3::new(x, y, z)
}

pub const fn rgb(red: f64, green: f64, blue: f64) -> Colour {
    Colour::new(red, green, blue)
}

/// The unit vector `angle` radians counter-clockwise from +X.
pub fn heading(angle: f64) -> Vec2 {
    xy(angle.cos(), angle.sin())
}

/// Eases from 0 at `from` to 1 at `to`, which may lie on either side of it.
pub fn smoothstep(from: f64, to: f64, x: f64) -> f64 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// A position and an orientation within a parent space.
#[derive(Clone, Copy)]
pub struct Frame {
    origin: Vec3,
    rotation: Rotation3<f64>,
}

impl Frame {
    pub fn at(origin: Vec3) -> Self {
        Self { origin, rotation: Rotation3::identity() }
    }

    /// A frame whose +Z is `forward` and whose +Y is as upright as that allows.
    pub fn facing(origin: Vec3, forward: Vec3) -> Self {
        Self { origin, rotation: Rotation3::face_towards(&forward, &Vec3::y()) }
    }

    /// Turns +Z towards +X.
    pub fn yaw(self, degrees: f64) -> Self {
        self.turn(Vec3::y(), degrees)
    }

    /// Turns +Y towards +Z.
    pub fn pitch(self, degrees: f64) -> Self {
        self.turn(Vec3::x(), degrees)
    }

    /// Turns +X towards +Y.
    pub fn roll(self, degrees: f64) -> Self {
        self.turn(Vec3::z(), degrees)
    }

    fn turn(self, axis: Vec3, degrees: f64) -> Self {
        Self { rotation: self.rotation * Rotation3::new(axis * degrees.to_radians()), ..self }
    }

    pub fn local(&self, parent: Vec3) -> Vec3 {
        self.rotation.inverse_transform_vector(&(parent - self.origin))
    }

    pub fn parent(&self, local: Vec3) -> Vec3 {
        self.origin + self.rotation * local
    }
}
