//! Procedural images. All are seeded and tile. No OpenGL.

pub mod worley;
