//! Models and what is derived from them. No OpenGL.
//!
//! `build` cleans an asset's polygons up into a [`Mesh`], and `analysis` works out what styles need to know of that.

pub mod adjacency;
pub mod analysis;
pub mod arrange;
pub mod backdrop;
mod build;
pub mod corners;
pub mod disjoint;
mod facts;
mod flat_regions;
mod footing;
pub mod gauge;
mod model;
pub mod motion;
mod naming;
mod nesting;
mod parts;
pub mod scan;
mod stance;
pub mod subdivide;
mod surface;
pub mod vessels;
mod volume;

pub use analysis::derived::Needs;
pub use build::BuildError;
pub use facts::{Facts, Report};
pub use footing::Footing;
pub use model::{Model, Normalising};
pub use naming::{Chosen, Names};
pub use parts::{Part, Parts};
pub use surface::{Mesh, MeshData, Sides, Submesh, USUAL_CREASE_ANGLE, Vertex, crease_cosine};
pub use volume::{Facing, Facings};

#[cfg(test)]
pub mod tests;
