//! Turns a drawing's strokes and fills into the vertices that `strokes` draws.

use nalgebra::Vector3;
use rayon::prelude::*;

use super::strokes::LineVertex;
use crate::lines::{Drawing, Fill, MeshView, Role, Stroke, Vec2, polyline};

/// The outline is left out for a style that finds its own.
pub(super) fn of(drawing: &Drawing, seen: &MeshView, has_outline: bool) -> Vec<Vec<LineVertex>> {
    // A hidden line is behind the surface, and is drawn all the same.
    let lifted = seen.view.near.mul_add(0.99, 0.01 * seen.view.far);
    let traces_of = |stroke: &Stroke| match stroke.role {
        Role::Outline | Role::Hidden if !has_outline => Vec::new(),
        Role::Hidden => stroke.dashes().iter().map(|dash| trace(dash, seen, Some(lifted))).collect(),
        _ => vec![trace(stroke, seen, None)],
    };
    let mut traces: Vec<_> = drawing.strokes.par_iter().flat_map_iter(traces_of).collect();
    traces.extend(drawing.fills.iter().flat_map(|fill| traces_of_fill(fill, seen)));
    traces
}

/// A thread of bare paper on each side of the inner lines among these.
pub(super) fn halos(drawing: &Drawing, traces: &[Vec<LineVertex>]) -> Vec<Vec<LineVertex>> {
    /// In points.
    const HALO: f32 = 0.9;
    let widened = |vertex: &LineVertex| LineVertex { width: vertex.width + 2.0 * HALO, ..*vertex };
    // Hidden lines come last, so up to those there is one trace for each stroke.
    let inner = drawing.strokes.iter().zip(traces).filter(|(stroke, _)| stroke.role == Role::Inner);
    inner.map(|(_, trace)| trace.iter().map(widened).collect()).collect()
}

/// `depth` stands in for the stroke's own.
fn trace(stroke: &Stroke, seen: &MeshView, depth: Option<f32>) -> Vec<LineVertex> {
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
        let heading = around.map_or(Vec2::zeros(), |around| {
            let [before, after] = around.map(|number| stroke.points[kept[number]].spot);
            polyline::direction(before, point.spot) + polyline::direction(point.spot, after)
        });
        // At a sharp corner a bisector would cut into the segments beside it, so those overlap instead.
        const LEAST_FOR_A_JOINT: f32 = 1.85;
        let heading = if heading.norm() < LEAST_FOR_A_JOINT { Vec2::zeros() } else { heading };
        LineVertex {
            position_view: seen.point_at(point.spot, depth.unwrap_or(point.depth)),
            width: point.width,
            heading,
        }
    };
    (0..=last).map(vertex).collect()
}

/// Its edges, and level lines that overlap.
fn traces_of_fill(fill: &Fill, seen: &MeshView) -> Vec<Vec<LineVertex>> {
    /// In points.
    const SPACING: f32 = 0.3;
    let vertex = |spot: Vec2| LineVertex {
        position_view: seen.point_at(spot, fill.depth),
        width: 2.0 * SPACING,
        ..LineVertex::default()
    };
    let level = fill.region.scanlines(SPACING).into_iter().map(|ends| ends.map(vertex).to_vec());
    fill.region.loops.iter().map(|spots| spots.iter().copied().map(vertex).collect()).chain(level).collect()
}
