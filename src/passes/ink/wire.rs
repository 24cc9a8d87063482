//! The edges of every triangle, spikes included.

use crate::gpu::{Blend, Depth, Pass, Primitive, Recipe, State};
use crate::passes::canvas::Canvas;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::fur::spikes::Spikes;
use crate::passes::surface::draw;

/// Over any style.
pub fn draw_wireframe(frame: &Frame, canvas: &Canvas) -> DrawResult {
    if !frame.settings.wireframe.show {
        return Ok(());
    }
    let recipe = Recipe {
        geometry: Some("passes/wireframe.geom"),
        ..Recipe::new("passes/position.vert", "passes/wireframe.frag")
    };
    let state = State { depth: Depth::Test, blend: Blend::Over, depth_lift: 1.0, ..State::default() };
    draw_edges(frame, || canvas.draw(|target| frame.begin(&recipe, target, state)))
}

/// Thick and black, of the triangles that face away.
pub fn draw_outline(frame: &Frame, canvas: &Canvas, width_points: f32) -> DrawResult {
    let recipe = Recipe {
        geometry: Some("passes/wire_outline.geom"),
        ..Recipe::new("passes/position.vert", "passes/black.frag")
    };
    draw_edges(frame, || {
        let pass = canvas.draw(|target| frame.begin(&recipe, target, State::solid()))?;
        pass.set("u_width_points", width_points);
        Ok(pass)
    })
}

fn draw_edges(frame: &Frame, begin: impl FnOnce() -> DrawResult<Pass>) -> DrawResult {
    // Raising them is a pass of its own, so it must come first.
    let spikes = frame.settings.spikes.show.then(|| Spikes::of(frame)).transpose()?;
    let pass = begin()?;
    draw::bare_triangles(frame, &pass)?;
    if let Some(spikes) = spikes {
        pass.draw(&spikes.geometry, Primitive::Triangles, 0..3 * spikes.triangle_count);
    }
    Ok(())
}
