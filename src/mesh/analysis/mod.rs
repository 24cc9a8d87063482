//! What is worked out from a mesh for the styles. [`derived`] keeps each result with its mesh.

pub mod backs;
pub mod bvh;
pub mod colour_modes;
pub mod curve;
pub mod cut_mesh;
pub mod cut_outs;
pub mod derived;
mod diffusion;
pub mod features;
pub(super) mod graph;
pub mod grooves;
pub mod ground;
pub mod hatching;
pub(super) mod hull;
mod networks;
pub mod occupancy;
pub mod outline;
pub mod palette;
pub mod scatter;
mod smoothing;
pub mod survey;
