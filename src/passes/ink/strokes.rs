//! Draws strokes as anti-aliased triangles of any width.
//!
//! The lines of the mesh come already cut where its surface hides them. Hair and spikes hide them here, by the depth
//! buffer under a line's spine (Cole and Finkelstein 2009), so that it keeps its full width.

use std::rc::Rc;

use super::traces;
use crate::geometry::Point;
use crate::gpu::{Attribute, Blend, Buffer, Geometry, Gpu, Pass, PixelFormat, Primitive, Recipe, Target, Texture};
use crate::lines::{Drawing, MeshView, Vec2};
use crate::params::Colour;
use crate::passes::canvas::Canvas;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::layers::Switch;
use crate::passes::prepared::Strokes;

/// A point of a line, as `glsl/passes/line.vert` reads it.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
pub(super) struct LineVertex {
    pub position_view: Point,
    /// In points.
    pub width: f32,
    /// Along the line in the picture, where one segment hands over to the next. Zero at an end, which is round.
    pub heading: Vec2,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// For a style that finds its own outline.
    Inner,
    All,
    /// With a thread of bare paper beside each inner line.
    AllWithHalos,
}

pub fn of_the_mesh(
    frame: &Frame,
    seen: &MeshView,
    drawing: &Drawing,
    ink: Colour,
    extent: Extent,
) -> DrawResult<Strokes> {
    /// In radii. A smooth contour lies a little within the surface.
    const SLACK: f32 = 0.03;
    let (gpu, common, has_outline) = (frame.gpu(), frame.settings, extent != Extent::Inner);
    let slack = (common.hair.show || common.spikes.show).then_some(SLACK);
    let traces = traces::of(drawing, seen, has_outline);
    let halos = (extent == Extent::AllWithHalos && common.surface.show).then(|| traces::halos(drawing, &traces));
    let under = halos.map(|halos| upload(gpu, halos.into_iter(), common.general.background, slack)).transpose()?;
    Ok(Strokes { under: under.map(Box::new), has_outline, ..upload(gpu, traces.into_iter(), ink, slack)? })
}

pub(super) fn upload(
    gpu: &Gpu,
    traces: impl Iterator<Item = Vec<LineVertex>>,
    colour: Colour,
    slack: Option<f32>,
) -> DrawResult<Strokes> {
    let mut vertices = Vec::new();
    let mut indices = Vec::new();
    for trace in traces {
        let first = vertices.len() as u32;
        indices.extend((first + 1..first + trace.len() as u32).map(|index| [index - 1, index]));
        vertices.extend(trace);
    }
    if indices.is_empty() {
        return Ok(Strokes { geometry: None, colour, slack, under: None, has_outline: false });
    }
    let attributes = Attribute::interleaved_floats(&Buffer::new(gpu, &vertices)?, &[3, 3]);
    let geometry = Geometry::new(gpu, attributes, Some(Buffer::new(gpu, &indices)?))?;
    Ok(Strokes { geometry: Some(geometry), colour, slack, under: None, has_outline: false })
}

pub fn draw(frame: &Frame, canvas: &Canvas, strokes: &Strokes) -> DrawResult {
    // The halos belong to the marks, which they wipe out.
    if let Some(under) = &strokes.under {
        match frame.switch {
            None => draw_into(frame, &canvas.colour, &canvas.depth, under, under.colour)?,
            Some(Switch::Marks) => draw_into(frame, &canvas.colour, &canvas.depth, under, Colour::WHITE)?,
            Some(_) => {}
        }
    }
    if frame.has_lines() { draw_into(frame, &canvas.colour, &canvas.depth, strokes, strokes.colour) } else { Ok(()) }
}

/// The inner lines alone, in the alpha of a texture, for a style to ink in its own way.
pub fn inner_line_mask(frame: &Frame, canvas: &Canvas) -> DrawResult<Option<Rc<Texture>>> {
    let Some(strokes) = &frame.prepared.inner_lines else { return Ok(None) };
    let mask = frame.target(PixelFormat::Rgba8)?;
    Target::colours(&[&mask]).clear(frame.gpu(), &[[0.0; 4]]);
    draw_into(frame, &mask, &canvas.depth, strokes, strokes.colour)?;
    Ok(Some(mask))
}

fn draw_into(frame: &Frame, output: &Texture, depth: &Texture, strokes: &Strokes, ink: Colour) -> DrawResult {
    draw_with(strokes, "passes/line.frag", depth, |recipe| {
        let pass = frame.begin_filter(&recipe, output, Blend::Over)?;
        pass.set("u_ink", ink);
        Ok(pass)
    })
}

/// `fragment` includes `lib/line.glsl`, and `begin` gives it whatever else it needs.
pub fn draw_with(
    strokes: &Strokes,
    fragment: &'static str,
    depth: &Texture,
    begin: impl FnOnce(Recipe) -> DrawResult<Pass>,
) -> DrawResult {
    let Some(geometry) = &strokes.geometry else { return Ok(()) };
    let recipe = Recipe { geometry: Some("passes/line.geom"), ..Recipe::new("passes/line.vert", fragment) };
    let pass = begin(recipe.defining(strokes.slack.map(|_| "MAY_BE_HIDDEN")))?;
    pass.texture("u_depth_buffer", depth).set("u_slack", strokes.slack.unwrap_or(0.0));
    pass.draw(geometry, Primitive::Lines, 0..geometry.element_count());
    Ok(())
}
