//! Meshink turns a 3D model into a drawing.
//!
//! Each module imports only from those declared before it.

mod limits;

mod printable;

mod progress;

mod memo;

mod params;

mod mesh;

mod formats;

mod textures;

mod camera;

mod lines;

mod gpu;

mod passes;

mod styles;

mod scene;

mod render;

mod export;

mod viewer;

mod cli;

#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::run as run_command_line;
