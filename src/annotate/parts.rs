//! The pale outlines of ghosted parts, and the guides of an exploded view.

use rayon::prelude::*;

use super::sheet::{Level, Sheet};
use crate::artwork::{Path, Shape};
use crate::lines::Stroke;
use crate::mesh::arrange::Arranged;

pub fn draw_ghosts(sheet: &mut Sheet, strokes: &[Stroke]) {
    /// Of the way from the ink to the paper.
    const PALENESS: f32 = 0.5;
    /// In points.
    const TOLERANCE: f32 = 0.15;
    let colour = sheet.ink.mixed(sheet.paper, PALENESS);
    let shapes = |stroke: &Stroke| {
        let points: Vec<_> = stroke.points.iter().map(|point| sheet.rays.point_at(point.spot, point.depth)).collect();
        let width = stroke.points.iter().map(|point| point.width).sum::<f32>() / points.len() as f32;
        sheet
            .seen_runs_in_view(&points)
            .into_iter()
            .map(move |run| Shape::line(Path::fitted(&run, TOLERANCE), colour, width))
    };
    let shapes: Vec<Shape> = strokes.par_iter().flat_map_iter(shapes).collect();
    shapes.into_iter().for_each(|shape| sheet.add(Level::Ghosts, shape));
}

pub fn draw_guides(sheet: &mut Sheet, arranged: &Arranged) {
    /// In points.
    const WIDTH: f32 = 0.6;
    const SHORTEST: f32 = 6.0;
    if !sheet.settings.explanation.parts.guides {
        return;
    }
    for guide in &arranged.guides {
        for run in sheet.seen_runs([guide.part, guide.host].map(|part| sheet.locator.follow(guide.centre, part))) {
            let ends = [run[0], run[run.len() - 1]];
            if (ends[1] - ends[0]).norm() > SHORTEST {
                sheet.dashes(Level::Guides, &ends, sheet.ink.mixed(sheet.paper, 0.3), WIDTH);
            }
        }
    }
}
