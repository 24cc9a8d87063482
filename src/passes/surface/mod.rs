//! The model's own triangles: their buffers and materials on the GPU, and drawing them solid or in translucent layers.

pub mod buffers;
pub mod draw;
pub(super) mod lids;
pub mod materials;
mod order;
pub mod peeling;
