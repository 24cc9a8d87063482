//! Scale and twist (Maričević 2010). `glsl/lib/deform.glsl` is the same for the GPU.

use nalgebra::{Matrix3, Point3, UnitQuaternion, Vector3};

use crate::params::settings;

settings! {
    pub struct DeformSettings: "deform." {
        /// Stretches the upright model along x, y and z.
        scale: Vector3<f32> = Vector3::repeat(1.0), range 0.05..=8;
        /// Twists it about x: the middle by this many degrees, and the ends as far the other way.
        twist: f32 = 0.0, range -80..=80;
        /// How many times a second the twist swings to and fro.
        swing: f32 = 0.0, range 0..=4;
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deform {
    pub to_upright: Matrix3<f32>,
    pub scale: Vector3<f32>,
    pub twist_radians: f32,
}

impl DeformSettings {
    pub fn at(&self, to_upright: UnitQuaternion<f32>, seconds: f32) -> Deform {
        let twist_radians = self.twist.to_radians() * (std::f32::consts::TAU * self.swing * seconds).cos();
        Deform { to_upright: to_upright.to_rotation_matrix().into_inner(), scale: self.scale, twist_radians }
    }
}

impl Deform {
    pub fn is_none(&self) -> bool {
        self.twist_radians == 0.0 && self.scale == Vector3::repeat(1.0)
    }

    /// No length within the model grows by more than this.
    pub fn most_stretch(&self) -> f32 {
        self.scale.max() * (1.0 + 2.0 * self.twist_radians.sin().abs())
    }

    /// Blending the rotations by +angle and -angle with weights 1 - |x| and |x| leaves the cosine alone, and takes
    /// the sine from one sign to the other.
    fn twisting(&self, x: f32) -> Matrix3<f32> {
        let (sin, cos) = self.twist_radians.sin_cos();
        let sin = sin * (1.0 - 2.0 * x.abs().min(1.0));
        Matrix3::new(1.0, 0.0, 0.0, 0.0, cos, -sin, 0.0, sin, cos)
    }

    /// Within model space.
    pub fn apply(&self, point: Point3<f32>) -> Point3<f32> {
        if self.is_none() {
            return point;
        }
        let upright = self.to_upright * point.coords;
        (self.to_upright.transpose() * (self.twisting(upright.x) * upright).component_mul(&self.scale)).into()
    }

    /// What a small step from `point` becomes.
    pub fn jacobian(&self, point: Point3<f32>) -> Matrix3<f32> {
        let upright = self.to_upright * point.coords;
        let rate = -2.0 * upright.x.signum() * self.twist_radians.sin();
        let mut slopes = self.twisting(upright.x);
        (slopes.m21, slopes.m31) = (-rate * upright.z, rate * upright.y);
        self.to_upright.transpose() * Matrix3::from_diagonal(&self.scale) * slopes * self.to_upright
    }
}
