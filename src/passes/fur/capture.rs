//! The pass that hair and spikes are grown in.

use crate::gpu::{Pass, PixelFormat, Recipe, Size, State, Target};
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;

/// `outputs` are the geometry shader's, in the order of the buffer.
pub fn begin(frame: &Frame, geometry_shader: &'static str, outputs: &'static [&'static str]) -> DrawResult<Pass> {
    let recipe =
        Recipe { vertex: "passes/root.vert", geometry: Some(geometry_shader), captured: outputs, ..Recipe::default() };
    // It draws nothing, but GL still wants a complete framebuffer.
    let unused = frame.resources.pool.take(Size::new(1, 1), PixelFormat::Rgba8)?;
    frame.begin(&recipe, Target::colours(&[&unused]), State::default())
}
