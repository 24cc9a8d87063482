//! Procedural images. All are seeded and tile. No OpenGL.

mod field;
pub mod noise;
pub mod paper;
pub mod pencil;
pub mod worley;
