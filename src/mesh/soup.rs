//! Polygons as a file gives them, before any clean-up.

use nalgebra::Vector3;

use super::{Material, Point, Vector};

#[derive(Debug, Default)]
pub struct Soup {
    /// Subtracted from every position while it still had full precision.
    pub origin: Vector3<f64>,
    /// Finite, wherever a face uses one.
    pub positions: Vec<Point>,
    /// One for each position, or none.
    pub colours: Vec<[u8; 4]>,
    /// v = 0 is the bottom of the image.
    pub uvs: Vec<[f32; 2]>,
    pub normals: Vec<Vector>,
    /// The corners of all faces, one face after another.
    pub corners: Vec<Corner>,
    pub faces: Vec<Face>,
    pub materials: Vec<Material>,
    pub warnings: Vec<String>,
    pub is_z_up: bool,
    /// Computed normals are shared across every edge, however sharp.
    pub is_smooth: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    pub position: u32,
    pub uv: u32,
    pub normal: u32,
}

impl Corner {
    /// The index of a UV or normal that the corner lacks.
    pub const ABSENT: u32 = u32::MAX;

    pub fn at(position: u32) -> Self {
        Self { position, uv: Self::ABSENT, normal: Self::ABSENT }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Face {
    /// At least 3.
    pub corner_count: u32,
    /// An index into the soup's materials.
    pub material: u32,
    /// Computed normals are shared only within a group. In a file that uses groups, 0 is faceted.
    pub smoothing: u32,
}

impl Soup {
    pub fn triangle_count(&self) -> usize {
        self.corners.len() - 2 * self.faces.len()
    }
}
