//! Procedural images. All are seeded and tile. No OpenGL.

pub mod automaton;
mod field;
pub mod mipmaps;
pub mod noise;
mod paper;
pub mod pattern;
pub mod pencil;
mod simulations;
pub mod stroke_sets;
pub mod tonal_map;
mod worley;

#[cfg(test)]
mod tests;
