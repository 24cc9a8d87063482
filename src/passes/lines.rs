//! Draws strokes as anti-aliased triangles of any width.
//!
//! A line is seen or hidden as a whole, by the depth buffer under its spine (Cole and Finkelstein 2009). So it keeps
//! its full width beside the surface it lies on, and cannot z-fight.

use super::{Canvas, DrawResult, Frame};
use crate::gpu::{Attribute, Blend, Buffer, Geometry, Primitive, Recipe, State, Target};
use crate::lines::{self, Creases, Pen, PenPoint, Stroke};
use crate::params::Colour;

#[derive(PartialEq)]
pub struct CreaseKey {
    angle: f32,
    tidy: bool,
}

impl Frame<'_> {
    pub fn pen(&self) -> Pen<'_> {
        let settings = self.settings;
        Pen {
            view: &self.view,
            settings: &settings.lines,
            light_view: settings.light.direction_view(),
            seed: settings.general.seed,
        }
    }

    pub fn strokes(&self, suggests: bool) -> DrawResult<Vec<Stroke>> {
        let settings = &self.settings.lines;
        let key = CreaseKey { angle: settings.crease_angle, tidy: settings.tidy };
        let creases = self.derived.creases.get(key, || Ok(Creases::new(&self.model.mesh, settings)))?;
        let view = &self.view;
        Ok(lines::find(&self.model.mesh, &creases, settings, suggests, &|point| view.to_eye(point)))
    }

    pub fn draw_lines(&self, canvas: &Canvas, suggests: bool) -> DrawResult {
        let (pen, settings) = (self.pen(), &self.settings.lines);
        let traces = self.strokes(suggests)?.into_iter().map(|stroke| pen.trace(&stroke));
        self.draw_traces(canvas, traces, settings.colour, settings.hidden)
    }

    pub(super) fn draw_traces(
        &self,
        canvas: &Canvas,
        traces: impl Iterator<Item = Vec<PenPoint>>,
        colour: Colour,
        dashes_hidden: bool,
    ) -> DrawResult {
        let (mut points, mut indices) = (Vec::new(), Vec::new());
        for trace in traces {
            let first = points.len() as u32;
            indices.extend((first + 1..first + trace.len() as u32).map(|index| [index - 1, index]));
            points.extend(trace);
        }
        if indices.is_empty() {
            return Ok(());
        }
        let attributes = Attribute::interleaved_floats(&Buffer::new(self.gpu(), &points)?, &[3, 3, 2]);
        let geometry = Geometry::new(self.gpu(), attributes, Some(Buffer::new(self.gpu(), &indices)?))?;
        let recipe =
            Recipe { geometry: Some("passes/line.geom"), ..Recipe::new("passes/line.vert", "passes/line.frag") };
        let pass =
            self.begin(&recipe, Target::colours(&[&canvas.colour]), State { blend: Blend::Over, ..State::default() })?;
        pass.texture("u_depth_buffer", &canvas.depth).set("u_ink", colour).set("u_dashes_hidden", dashes_hidden);
        pass.draw(&geometry, Primitive::Lines, 0..geometry.element_count());
        Ok(())
    }
}
