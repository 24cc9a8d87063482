//! The pass that hair and spikes are grown in.

use nalgebra::UnitQuaternion;

use crate::gpu::{Attribute, Buffer, Pass, PixelFormat, Recipe, Size, State, Target};
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;

/// `outputs` are the geometry shader's, in the order of the buffer.
pub fn begin(frame: &Frame, geometry_shader: &'static str, outputs: &'static [&'static str]) -> DrawResult<Pass> {
    // The fragment shader never runs, but macOS wants one.
    let recipe = Recipe {
        geometry: Some(geometry_shader),
        captured: outputs,
        ..Recipe::new("passes/root.vert", "passes/black.frag")
    };
    // It draws nothing, but GL still wants a complete framebuffer.
    let unused = frame.resources.pool.take(Size::new(1, 1), PixelFormat::Rgba8)?;
    let recipe = recipe.defining(frame.is_posed().then_some("POSED"));
    let pass = frame.begin(&recipe, Target::colours(&[&unused]), State::default())?;
    pass.set("u_pose_scale", frame.mesh.scale());
    Ok(pass)
}

/// How the surface has turned at each root, as `passes/root.vert` takes it. Nothing at rest.
pub fn turns(frame: &Frame, turns: impl Iterator<Item = UnitQuaternion<f32>>) -> DrawResult<Option<Attribute>> {
    const TURN_LOCATION: u32 = 10;
    if !frame.is_posed() {
        return Ok(None);
    }
    let turns: Vec<[f32; 4]> = turns.map(|turn| turn.coords.into()).collect();
    Ok(Some(Attribute::floats(TURN_LOCATION, Buffer::new(frame.gpu(), &turns)?, 4)))
}
