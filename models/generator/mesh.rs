//! Indexed triangle meshes.

use crate::space::Vec3;

/// Vertex indices, counter-clockwise from outside.
pub type Triangle = [usize; 3];

#[derive(Default)]
pub struct Mesh {
    pub positions: Vec<Vec3>,
    pub triangles: Vec<Triangle>,
}

impl Mesh {
    pub fn add_vertex(&mut self, position: Vec3) -> usize {
        self.positions.push(position);
        self.positions.len() - 1
    }

    pub fn corners(&self, triangle: Triangle) -> [Vec3; 3] {
        triangle.map(|vertex| self.positions[vertex])
    }

    /// Moves every vertex. `place` must not mirror, or the winding turns inside out.
    pub fn warped(mut self, place: impl Fn(Vec3) -> Vec3) -> Self {
        self.positions.iter_mut().for_each(|p| *p = place(*p));
        self
    }

    pub fn merged(meshes: impl IntoIterator<Item = Self>) -> Self {
        let mut whole = Self::default();
        for mesh in meshes {
            let offset = whole.positions.len();
            whole.triangles.extend(mesh.triangles.iter().map(|triangle| triangle.map(|vertex| vertex + offset)));
            whole.positions.extend(mesh.positions);
        }
        whole
    }
}

/// A triangle's normal, scaled by twice its area.
pub fn area_normal([a, b, c]: [Vec3; 3]) -> Vec3 {
    (b - a).cross(&(c - a))
}
