//! Draws strokes as anti-aliased triangles of any width.
//!
//! The lines of the mesh come already cut where its surface hides them. Hair and spikes hide them here, by the depth
//! buffer under a line's spine (Cole and Finkelstein 2009), so that it keeps its full width.

use std::rc::Rc;

use nalgebra::Vector3;

use crate::camera::View;
use crate::geometry::Point;
use crate::gpu::{Attribute, Blend, Buffer, Geometry, Gpu, Pass, PixelFormat, Primitive, Recipe, Target, Texture};
use crate::lines::{self, Drawing, Fill, LineSettings, Role, Sight, Spot, Stroke, polyline};
use crate::mesh::Mesh;
use crate::params::Colour;
use crate::passes::canvas::Canvas;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::prepared::Strokes;
use crate::passes::settings::Common;

/// A point of a line, as `glsl/passes/line.vert` reads it.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
pub(super) struct LineVertex {
    pub position_view: Point,
    /// In points.
    pub width: f32,
    /// Along the line in the picture, where one segment hands over to the next. Zero at an end, which is round.
    pub heading: Spot,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// For a style that finds its own outline.
    Inner,
    All,
    /// With a thread of bare paper beside each inner line.
    AllWithHalos,
}

/// The lines of the mesh. They are found with no GL, and so on any thread.
pub struct Found<'a> {
    sight: Sight<'a>,
    drawing: Drawing,
    colour: Colour,
}

impl<'a> Found<'a> {
    pub fn new(mesh: &'a Mesh, view: &View, common: &Common, settings: &LineSettings) -> Self {
        let sight = common.surface.sight(mesh, view.clone());
        Self { drawing: lines::draw(&sight, common.hand(settings)), sight, colour: settings.colour }
    }
}

pub fn of_the_mesh(frame: &Frame, Found { sight, drawing, colour }: Found, extent: Extent) -> DrawResult<Strokes> {
    /// In points, on each side.
    const HALO: f32 = 0.9;
    /// In radii. A smooth contour lies a little within the surface.
    const SLACK: f32 = 0.03;
    let common = frame.settings;
    let is_overgrown = common.hair.show || common.spikes.show;
    // A hidden line is behind the surface, and is drawn all the same.
    let lift =
        |stroke: &Stroke| (stroke.role == Role::Hidden).then_some(frame.view.near.mul_add(0.99, 0.01 * frame.view.far));
    let dashes = drawing
        .strokes
        .iter()
        .filter(|stroke| extent != Extent::Inner || stroke.role == Role::Inner)
        .flat_map(Stroke::dashes);
    let traces = dashes.map(|stroke| trace(&stroke, &sight, lift(&stroke)));
    let fills = drawing.fills.iter().flat_map(|fill| traces_of_fill(fill, &sight));
    let strokes = upload(frame.gpu(), traces.chain(fills), colour, is_overgrown.then_some(SLACK))?;
    let halo_of = |stroke: &Stroke| {
        trace(stroke, &sight, None)
            .into_iter()
            .map(|vertex| LineVertex { width: vertex.width + 2.0 * HALO, ..vertex })
            .collect()
    };
    let halos = drawing.strokes.iter().filter(|stroke| stroke.role == Role::Inner).map(halo_of);
    let has_halos = extent == Extent::AllWithHalos && common.surface.show;
    let under = has_halos
        .then(|| upload(frame.gpu(), halos, common.general.background, strokes.slack).map(Box::new))
        .transpose()?;
    Ok(Strokes { density: Some(drawing.density), under, has_outline: extent != Extent::Inner, ..strokes })
}

/// `depth` stands in for the stroke's own.
fn trace(stroke: &Stroke, sight: &Sight, depth: Option<f32>) -> Vec<LineVertex> {
    /// In points.
    const TOLERANCE: f32 = 0.03;
    /// The depth between two vertices is only guessed, so a straight line keeps one in so many.
    const MOST_SKIPPED: usize = 16;
    let shapes: Vec<Vector3<f32>> = stroke.points.iter().map(|point| point.spot.push(point.width)).collect();
    let kept = polyline::simplified(&shapes, TOLERANCE, |index| index % MOST_SKIPPED == 0);
    let last = kept.len() - 1;
    let vertex = |number: usize| {
        let point = stroke.points[kept[number]];
        let around = match number {
            _ if number > 0 && number < last => Some([number - 1, number + 1]),
            _ => stroke.is_closed.then_some([last - 1, 1]),
        };
        let heading = around.map_or(Spot::zeros(), |around| {
            let [before, after] = around.map(|number| stroke.points[kept[number]].spot);
            polyline::direction(before, point.spot) + polyline::direction(point.spot, after)
        });
        // At a sharp corner a bisector would cut into the segments beside it, so those overlap instead.
        const LEAST_FOR_A_JOINT: f32 = 1.85;
        let heading = if heading.norm() < LEAST_FOR_A_JOINT { Spot::zeros() } else { heading };
        LineVertex {
            position_view: sight.point_at(point.spot, depth.unwrap_or(point.depth)),
            width: point.width,
            heading,
        }
    };
    (0..=last).map(vertex).collect()
}

/// Its edges, and level lines that overlap.
fn traces_of_fill(fill: &Fill, sight: &Sight) -> Vec<Vec<LineVertex>> {
    /// In points.
    const SPACING: f32 = 0.3;
    let vertex = |spot: Spot| LineVertex {
        position_view: sight.point_at(spot, fill.depth),
        width: 2.0 * SPACING,
        ..LineVertex::default()
    };
    let level = fill.region.scanlines(SPACING).into_iter().map(|ends| ends.map(vertex).to_vec());
    fill.region.loops.iter().map(|spots| spots.iter().copied().map(vertex).collect()).chain(level).collect()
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
        return Ok(Strokes { geometry: None, colour, slack, density: None, under: None, has_outline: false });
    }
    let attributes = Attribute::interleaved_floats(&Buffer::new(gpu, &vertices)?, &[3, 3]);
    let geometry = Geometry::new(gpu, attributes, Some(Buffer::new(gpu, &indices)?))?;
    Ok(Strokes { geometry: Some(geometry), colour, slack, density: None, under: None, has_outline: false })
}

pub fn draw(frame: &Frame, canvas: &Canvas, strokes: &Strokes) -> DrawResult {
    strokes.under.iter().try_for_each(|under| draw(frame, canvas, under))?;
    draw_into(frame, &canvas.colour, &canvas.depth, strokes)
}

/// The inner lines alone, in the alpha of a texture, for a style to ink in its own way.
pub fn inner_line_mask(frame: &Frame, canvas: &Canvas) -> DrawResult<Option<Rc<Texture>>> {
    let Some(strokes) = &frame.prepared.inner_lines else { return Ok(None) };
    let mask = frame.target(PixelFormat::Rgba8)?;
    Target::colours(&[&mask]).clear(frame.gpu(), &[[0.0; 4]]);
    draw_into(frame, &mask, &canvas.depth, strokes)?;
    Ok(Some(mask))
}

fn draw_into(frame: &Frame, output: &Texture, depth: &Texture, strokes: &Strokes) -> DrawResult {
    draw_with(strokes, "passes/line.frag", depth, |recipe| {
        let pass = frame.begin_filter(&recipe, output, Blend::Over)?;
        pass.set("u_ink", strokes.colour);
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
