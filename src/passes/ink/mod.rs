//! Lines along the mesh: its strokes, its wireframe, and the marks that show its normals and hatching.

pub mod accent;
pub mod overlays;
pub mod strokes;
pub mod traces;
pub mod wire;
