//! The OpenGL layer: safe owners of GL objects, and the only `unsafe` in the crate.
//!
//! Every owner holds a [`Gpu`], so the context outlives it, and a `Gpu` cannot leave the thread on which its context
//! is current. "The context is current" in the safety comments rests on that, and on one context a thread.
#![allow(unsafe_code)]

mod buffer;
mod built_in;
mod census;
#[cfg(target_os = "linux")]
mod clipboard;
mod context;
mod glsl;
mod headless;
mod overlay;
mod pass;
mod pool;
mod program;
mod readback;
mod shaders;
mod size;
mod state;
mod texture;
mod uniform;
mod uniform_names;
mod window;

pub use buffer::{Attribute, Buffer, Component, Geometry};
pub use built_in::built_in_source;
#[cfg(target_os = "linux")]
pub use clipboard::WaylandClipboard;
pub use context::Gpu;
pub use glsl::{UserCode, UserFile, UserStage};
pub use overlay::OverlayPainter;
pub use pass::{Pass, Primitive, Target};
pub use pool::Pool;
pub use program::{Program, Stage};
pub use readback::Readback;
pub use shaders::{Recipe, Shaders, Wrapper};
pub use size::{Rect, Size};
pub use state::{Blend, Cull, Depth, State, Stencil};
pub use texture::{Border, BufferTexture, PixelFormat, Sampling, Texture};
pub use uniform::Uniform;
pub use window::GlWindow;

const DRIVER_ADVICE: &str = if cfg!(target_os = "linux") {
    "Install a driver; on Debian: apt install libegl1 libgl1-mesa-dri"
} else {
    "Install or update the graphics driver"
};

#[derive(Debug, thiserror::Error)]
pub enum GpuError {
    #[error("OpenGL is not available ({0}). {DRIVER_ADVICE}")]
    NoDriver(String),
    #[error("Meshink needs OpenGL 3.3 core, but the driver offers {0}. Update the graphics driver")]
    TooOld(String),
    #[error("the shader does not compile:\n{0}")]
    Shader(String),
    #[error("no shader has a uniform called {0}, which is a fault in Meshink")]
    UnknownUniform(String),
    #[error("{what} needs {wanted}, and this driver's limit is {limit}")]
    Limit { what: &'static str, wanted: usize, limit: usize },
    #[error("the graphics driver ran out of memory")]
    OutOfMemory,
    #[error("the graphics driver was reset, as happens when one draw takes too long")]
    Reset,
    #[error("the graphics driver failed: {0}")]
    Driver(String),
}

impl From<glutin::error::Error> for GpuError {
    fn from(error: glutin::error::Error) -> Self {
        Self::NoDriver(error.to_string())
    }
}
