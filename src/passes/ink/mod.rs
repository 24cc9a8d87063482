//! Lines along the mesh: its strokes, its wireframe, and the marks that show its normals and hatching.

pub mod accent;
pub mod ahead;
pub mod overlays;
pub mod search;
pub mod strokes;
pub mod wire;
