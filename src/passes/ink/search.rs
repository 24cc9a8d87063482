//! Finds the lines of one picture, as vertices to draw. That needs no GL, and so can be done on any thread.

use nalgebra::Vector3;

use super::strokes::LineVertex;
use crate::camera::View;
use crate::lines::{self, Density, Fill, LineSettings, Role, Sight, Spot, Stroke, polyline};
use crate::mesh::Mesh;
use crate::passes::cache::ByAddress;
use crate::passes::settings::Common;

#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// For a style that finds its own outline.
    Inner,
    All,
    /// With a thread of bare paper beside each inner line.
    AllWithHalos,
}

/// All that decides the lines.
#[derive(Clone, PartialEq)]
pub struct Search {
    pub mesh: ByAddress<Mesh>,
    pub view: View,
    pub common: Common,
    pub settings: LineSettings,
    pub extent: Extent,
}

pub struct Found {
    pub(super) traces: Vec<Vec<LineVertex>>,
    pub(super) halos: Option<Vec<Vec<LineVertex>>>,
    pub(super) density: Density,
}

impl Search {
    pub fn run(&self) -> Found {
        /// In points, on each side.
        const HALO: f32 = 0.9;
        let Self { mesh, view, common, settings, extent } = self;
        let sight = common.surface.sight(&mesh.0, view.clone());
        let drawing = lines::draw(&sight, common.hand(settings));
        // A hidden line is behind the surface, and is drawn all the same.
        let lift = |stroke: &Stroke| (stroke.role == Role::Hidden).then_some(view.near.mul_add(0.99, 0.01 * view.far));
        let dashes = drawing
            .strokes
            .iter()
            .filter(|stroke| *extent != Extent::Inner || stroke.role == Role::Inner)
            .flat_map(Stroke::dashes);
        let traces = dashes.map(|stroke| trace(&stroke, &sight, lift(&stroke)));
        let fills = drawing.fills.iter().flat_map(|fill| traces_of_fill(fill, &sight));
        let halo_of = |stroke: &Stroke| {
            trace(stroke, &sight, None)
                .into_iter()
                .map(|vertex| LineVertex { width: vertex.width + 2.0 * HALO, ..vertex })
                .collect()
        };
        let halos = drawing.strokes.iter().filter(|stroke| stroke.role == Role::Inner).map(halo_of);
        let has_halos = *extent == Extent::AllWithHalos && common.surface.show;
        Found {
            traces: traces.chain(fills).collect(),
            halos: has_halos.then(|| halos.collect()),
            density: drawing.density,
        }
    }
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
