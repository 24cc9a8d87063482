//! The file's unit and axes, and ufbx's transforms as ours.

use nalgebra::{Matrix3, Matrix4, Quaternion, UnitQuaternion, Vector3};
use ufbx::{CoordinateAxis, SceneSettings};

use crate::asset::{Transform, Unit};

pub struct Space {
    pub unit: Option<Unit>,
    pub is_z_up: bool,
    /// The identity, unless the unit has no name or the axes are unusual.
    pub placement: Matrix4<f64>,
}

impl Space {
    pub fn of(settings: &SceneSettings) -> Self {
        let (unit, scale) = Unit::of_metres(settings.unit_meters);
        let axes = [settings.axes.right, settings.axes.up, settings.axes.front];
        let own: Matrix3<f64> = Matrix3::from_columns(&axes.map(direction));
        let is_z_up = settings.axes.up == CoordinateAxis::PositiveZ;
        let usual: Matrix3<f64> = if is_z_up {
            Matrix3::from_columns(&[Vector3::x(), Vector3::z(), -Vector3::y()])
        } else {
            Matrix3::identity()
        };
        let turn = own.try_inverse().map_or(Matrix3::identity(), |inverse| usual * inverse);
        Self { unit, is_z_up, placement: (turn * scale).to_homogeneous() }
    }
}

fn direction(axis: CoordinateAxis) -> Vector3<f64> {
    match axis {
        CoordinateAxis::PositiveX => Vector3::x(),
        CoordinateAxis::NegativeX => -Vector3::x(),
        CoordinateAxis::PositiveY => Vector3::y(),
        CoordinateAxis::NegativeY => -Vector3::y(),
        CoordinateAxis::PositiveZ => Vector3::z(),
        CoordinateAxis::NegativeZ => -Vector3::z(),
        CoordinateAxis::Unknown => Vector3::zeros(),
    }
}

pub fn vector(given: ufbx::Vec3) -> Vector3<f64> {
    Vector3::new(given.x, given.y, given.z)
}

pub fn finite_or_zero(value: f64) -> f32 {
    Some(value as f32).filter(|value| value.is_finite()).unwrap_or(0.0)
}

pub fn transform(given: &ufbx::Transform) -> Transform {
    let ufbx::Quat { x, y, z, w } = given.rotation;
    Transform::Trs {
        translation: vector(given.translation),
        rotation: UnitQuaternion::try_new(Quaternion::new(w, x, y, z), 1e-9).unwrap_or_default(),
        scale: vector(given.scale),
    }
}

pub fn matrix(m: &ufbx::Matrix) -> Matrix4<f64> {
    Matrix4::new(m.m00, m.m01, m.m02, m.m03, m.m10, m.m11, m.m12, m.m13, m.m20, m.m21, m.m22, m.m23, 0.0, 0.0, 0.0, 1.0)
}
