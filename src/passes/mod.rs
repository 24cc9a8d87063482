//! What the styles share. A pass is a function that takes a [`Frame`], which is only data.
//!
//! Each module imports only from those declared before it. `docs/architecture.md` follows one frame through them.

mod error;

pub mod settings;

pub mod blocks;
pub mod cache;

pub mod user_images;

pub mod user_shader;
mod valleys;

pub mod prepared;
pub mod reference;

pub mod frame;

pub mod canvas;

pub mod shading;

pub mod footprint;

pub mod media;

pub mod surface;

pub mod fur;

pub mod ink;

pub mod layers;
pub mod light;

pub mod geometry;

pub mod user_passes;

pub use error::{DrawError, DrawResult};

#[cfg(test)]
mod tests;
