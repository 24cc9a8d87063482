//! What styles draw with and on: images, paper, tonal art maps, the environment and filters.

pub mod artwork;
pub mod environment;
pub mod kuwahara;
pub mod paper;
pub mod tonal_maps;
pub mod travel;
