//! Meshink turns a 3D model into a drawing. As a library it does one thing: load a [`Model`], choose [`Settings`],
//! and get a picture from a [`Renderer`], with no display.
//!
//! ```
//! let model = meshink::Model::load("models/teapot.obj")?;
//! let mut settings = meshink::Settings::default();
//! settings.set("style", "watercolor")?.set("camera.azimuth", 20)?.set("transparent", true)?;
//!
//! let image = meshink::Renderer::new()?.render(&model, &settings, 320, 240)?;
//! let alpha_at = |x: u32, y: u32| image.rgba[(4 * (y * image.width + x) + 3) as usize];
//! assert_eq!((alpha_at(0, 0), alpha_at(160, 130)), (0, 255));
//! # Ok::<(), meshink::Error>(())
//! ```
#![deny(missing_docs)]

// Each module imports only from those declared before it.

mod limits;

mod printable;

mod progress;

mod memo;

mod params;

mod geometry;

mod markup;

mod asset;

mod mesh;

mod formats;

mod textures;

mod camera;

mod lines;

mod artwork;

mod gpu;

mod passes;

mod styles;

mod scene;

mod annotate;

mod render;

mod export;

mod viewer;

mod cli;

mod api;

#[cfg(test)]
mod testing;

#[cfg(test)]
mod manual;

pub use api::{Clip, Error, ErrorKind, Image, Model, Part, Renderer, Settings};
/// For the binary alone.
#[doc(hidden)]
pub use cli::run as run_command_line;
