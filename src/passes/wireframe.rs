//! The edges of every triangle, spikes included, over any style.

use super::spikes::Spikes;
use super::{Canvas, DrawResult, Frame};
use crate::gpu::{Blend, Depth, Pass, Primitive, Recipe, State};
use crate::params::{Colour, settings};

settings! {
    pub struct WireframeSettings: "wireframe." {
        /// Draw the edges of the triangles.
        show: bool = false;
        /// Their width, in points.
        width: f32 = 0.7, range 0.2..=6;
        /// Their colour.
        colour: Colour = Colour::hex(0x26222b);
    }
}

impl Frame<'_> {
    pub fn draw_wireframe(&self, canvas: &Canvas) -> DrawResult {
        if !self.settings.wireframe.show {
            return Ok(());
        }
        let spikes = self.settings.spikes.show.then(|| self.spikes()).transpose()?;
        let recipe = Recipe {
            geometry: Some("passes/wireframe.geom"),
            ..Recipe::new("passes/position.vert", "passes/wireframe.frag")
        };
        let state = State { depth: Depth::Test, blend: Blend::Over, depth_lift: 1.0, ..State::default() };
        let pass = canvas.draw(|target| self.begin(&recipe, target, state))?;
        self.draw_triangles(&pass, spikes.as_deref());
        Ok(())
    }

    /// Every triangle, with no material.
    pub fn draw_triangles(&self, pass: &Pass, spikes: Option<&Spikes>) {
        pass.draw(&self.derived.mesh.geometry, Primitive::Triangles, 0..3 * self.model.mesh.triangles.len());
        if let Some(spikes) = spikes {
            pass.draw(&spikes.geometry, Primitive::Triangles, 0..3 * spikes.triangle_count);
        }
    }
}
