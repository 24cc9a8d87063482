//! What the window lays over the picture, and no file shows.

pub mod crop_frame;
pub mod floating;
pub mod gizmo;
pub mod handles;
pub mod hud;
pub mod markers;
mod pen;
pub mod prompts;
