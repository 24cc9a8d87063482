//! Draws strokes as anti-aliased triangles of any width.
//!
//! A line is seen or hidden as a whole, by the depth buffer under its spine (Cole and Finkelstein 2009). So it keeps
//! its full width beside the surface it lies on, and cannot z-fight.

use crate::gpu::{Attribute, Blend, Buffer, Geometry, Gpu, Primitive, Recipe};
use crate::lines::{self, Creases, Pen, PenPoint, Viewpoint};
use crate::params::Colour;
use crate::passes::canvas::Canvas;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::prepared::Strokes;

#[derive(PartialEq)]
struct CreaseKey {
    angle: f32,
    tidy: bool,
}

/// The lines of the mesh from the frame's view. `suggests` is whether the style draws suggestive contours.
pub fn find(frame: &Frame, suggests: bool) -> DrawResult<Option<Strokes>> {
    let Frame { mesh, view, settings, .. } = *frame;
    let key = CreaseKey { angle: settings.lines.crease_angle, tidy: settings.lines.tidy };
    let creases = frame.mesh_cache.get(key, || Ok(Creases::new(mesh, &settings.lines)))?;
    let to_eye = |point| view.to_eye(point);
    let viewpoint = Viewpoint::new(mesh, settings.surface.backs, &to_eye);
    let strokes = lines::find(&viewpoint, &creases, &settings.lines, suggests);
    let pen = Pen {
        view,
        settings: &settings.lines,
        light_view: settings.light.direction_view(),
        seed: settings.general.seed,
    };
    upload(frame.gpu(), strokes.iter().map(|stroke| pen.trace(stroke)), settings.lines.colour, settings.lines.hidden)
}

/// `None` if there are no segments.
pub(super) fn upload(
    gpu: &Gpu,
    traces: impl Iterator<Item = Vec<PenPoint>>,
    colour: Colour,
    dashes_hidden: bool,
) -> DrawResult<Option<Strokes>> {
    let mut points = Vec::new();
    let mut indices = Vec::new();
    for trace in traces {
        let first = points.len() as u32;
        indices.extend((first + 1..first + trace.len() as u32).map(|index| [index - 1, index]));
        points.extend(trace);
    }
    if indices.is_empty() {
        return Ok(None);
    }
    let attributes = Attribute::interleaved_floats(&Buffer::new(gpu, &points)?, &[3, 3, 2]);
    let geometry = Geometry::new(gpu, attributes, Some(Buffer::new(gpu, &indices)?))?;
    Ok(Some(Strokes { geometry, colour, dashes_hidden }))
}

pub fn draw(frame: &Frame, canvas: &Canvas, strokes: &Strokes) -> DrawResult {
    let recipe = Recipe { geometry: Some("passes/line.geom"), ..Recipe::new("passes/line.vert", "passes/line.frag") };
    let pass =
        frame.begin_filter(&recipe.defining(canvas.glass.as_ref().map(|_| "GLASS")), &canvas.colour, Blend::Over)?;
    pass.texture("u_depth_buffer", &canvas.depth)
        .set("u_ink", strokes.colour)
        .set("u_dashes_hidden", strokes.dashes_hidden);
    if let Some(glass) = &canvas.glass {
        pass.texture("u_glass", &glass.colour).texture("u_glass_depth", &glass.nearest_depth);
    }
    pass.draw(&strokes.geometry, Primitive::Lines, 0..strokes.geometry.element_count());
    Ok(())
}
