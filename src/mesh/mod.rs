//! Models and what is derived from them. No OpenGL.
//!
//! A reader fills a [`Soup`]; [`Model::build`] triangulates, welds, orients and shades it.

pub mod adjacency;
pub mod cut_mesh;
mod derived;
mod diffusion;
mod disjoint;
mod graph;
pub mod hatching;
mod hull;
mod material;
mod model;
mod normals;
pub mod occupancy;
mod orient;
pub mod outline;
mod palette;
pub mod scatter;
mod smoothing;
mod soup;
mod stored;
pub mod subdivide;
mod triangulate;
mod vertices;
mod weld;

pub use derived::Needs;
pub use material::Material;
pub use model::{Bounds, BuildError, Facts, Model, Part};
pub use palette::Palette;
pub use soup::{Corner, Face, Soup};
pub use stored::Stored;
pub use vertices::Vertex;

/// Model space: centred on the bounding box, with a bounding radius of 1, in the file's own axes.
pub type Point = nalgebra::Point3<f32>;
pub type Vector = nalgebra::Vector3<f32>;

/// Three indices, counter-clockwise seen from outside.
pub type Triangle = [u32; 3];

/// The triangle's normal, as long as twice its area.
pub fn area_normal(positions: &[Point], triangle: Triangle) -> Vector {
    let [a, b, c] = triangle.map(|index| positions[index as usize]);
    (b - a).cross(&(c - a))
}

#[cfg(test)]
pub mod tests;
