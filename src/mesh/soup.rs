//! Polygons as a file gives them, before any clean-up.

use nalgebra::Vector3;

use super::{Bounds, BuildError, Material, Point, Vector};
use crate::limits;
use crate::params::Colour;

/// About the most that a triangle needs while a model is built.
const BYTES_PER_TRIANGLE: usize = 220;

#[derive(Debug, Default)]
pub struct Soup {
    /// Subtracted from every position while it still had full precision.
    pub origin: Vector3<f64>,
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
    /// Refuses a count that is past the limit, or that the memory cannot hold.
    pub fn check_size(triangles: usize) -> Result<(), BuildError> {
        match triangles {
            _ if triangles > limits::TRIANGLES => Err(BuildError::TooManyTriangles(triangles)),
            _ if !limits::can_allocate(triangles * BYTES_PER_TRIANGLE) => Err(BuildError::OutOfMemory(triangles)),
            _ => Ok(()),
        }
    }

    pub fn for_triangles(count: usize) -> Result<Self, BuildError> {
        Self::check_size(count).map(|()| Self {
            corners: Vec::with_capacity(3 * count),
            faces: Vec::with_capacity(count),
            ..Self::default()
        })
    }

    /// At least three corners.
    pub fn push_face(&mut self, corners: impl IntoIterator<Item = Corner>, material: u32) {
        let start = self.corners.len();
        self.corners.extend(corners);
        self.faces.push(Face { corner_count: (self.corners.len() - start) as u32, material, smoothing: 0 });
    }

    /// For positions in rising order. Those that are passed over are white.
    pub fn paint(&mut self, position: usize, colour: Colour) {
        self.colours.resize(position, [255; 4]);
        self.colours.push(colour.opaque_bytes());
    }

    /// For a colour that belongs to a corner. Welding joins the copies again.
    pub fn coloured_copy(&mut self, positions: &mut Vec<Vector3<f64>>, position: u32, colour: Colour) -> u32 {
        self.paint(positions.len(), colour);
        positions.push(positions[position as usize]);
        positions.len() as u32 - 1
    }

    /// Takes the positions at full precision, and recentres them if f32 would blur them.
    pub fn placed_at(mut self, positions: Vec<Vector3<f64>>) -> Self {
        let narrow = |origin: Vector3<f64>| {
            positions.iter().map(|position| Point::from((position - origin).cast::<f32>())).collect()
        };
        self.positions = narrow(Vector3::zeros());
        if let Some(origin) =
            Bounds::of(self.corners.iter().map(|corner| &self.positions[corner.position as usize])).far_centre()
        {
            (self.origin, self.positions) = (origin, narrow(origin));
        }
        self.colours.resize(if self.colours.is_empty() { 0 } else { positions.len() }, [255; 4]);
        self
    }

    pub fn triangle_count(&self) -> usize {
        self.corners.len() - 2 * self.faces.len()
    }
}
