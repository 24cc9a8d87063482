//! Procedural images. All are seeded and tile. No OpenGL.

mod field;
pub mod noise;
pub mod paper;
pub mod pencil;
pub mod stroke_sets;
pub mod tonal_map;
pub mod worley;

#[cfg(test)]
mod tests;
