//! Rust values as uniforms.

use glow::{HasContext, UniformLocation};
use nalgebra::{Matrix3, Matrix4, Vector2, Vector3};

use super::Gpu;
use crate::params::Colour;

#[derive(Clone, Copy)]
pub enum Uniform {
    Int(i32),
    Float(f32),
    Vec2([f32; 2]),
    Vec3([f32; 3]),
    Vec4([f32; 4]),
    Mat3(Matrix3<f32>),
    Mat4(Matrix4<f32>),
}

macro_rules! convert {
    ($($type:ty => $make:expr,)+) => {
        $(impl From<$type> for Uniform {
            fn from(value: $type) -> Self {
                $make(value)
            }
        })+
    };
}

convert! {
    i32 => Uniform::Int,
    u32 => |count| Uniform::Int(count as i32),
    usize => |count| Uniform::Int(count as i32),
    bool => |on| Uniform::Int(i32::from(on)),
    f32 => Uniform::Float,
    [f32; 2] => Uniform::Vec2,
    [f32; 4] => Uniform::Vec4,
    Vector2<f32> => |vector: Vector2<f32>| Uniform::Vec2(vector.into()),
    Vector3<f32> => |vector: Vector3<f32>| Uniform::Vec3(vector.into()),
    Colour => |colour: Colour| Uniform::Vec3(colour.0),
    Matrix3<f32> => Uniform::Mat3,
    Matrix4<f32> => Uniform::Mat4,
}

impl Uniform {
    /// To the program in use.
    pub(super) fn send(&self, gpu: &Gpu, location: &UniformLocation) {
        let (gl, at) = (&gpu.gl, Some(location));
        // SAFETY: the context is current, and each slice has the length of its GLSL type.
        unsafe {
            match self {
                Self::Int(value) => gl.uniform_1_i32(at, *value),
                Self::Float(value) => gl.uniform_1_f32(at, *value),
                Self::Vec2(value) => gl.uniform_2_f32_slice(at, value),
                Self::Vec3(value) => gl.uniform_3_f32_slice(at, value),
                Self::Vec4(value) => gl.uniform_4_f32_slice(at, value),
                Self::Mat3(value) => gl.uniform_matrix_3_f32_slice(at, false, value.as_slice()),
                Self::Mat4(value) => gl.uniform_matrix_4_f32_slice(at, false, value.as_slice()),
            }
        }
    }
}
