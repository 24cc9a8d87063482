//! The outline of a section is a line of the drawing too, and a plotter must not draw it twice.
//!
//! So the outline takes the place of the lines that run along it, and their width where that is greater.

use crate::annotate::SECTION_OUTLINES;
use crate::artwork::{Artwork, Paint, Path, Shape};
use crate::lines::Vec2;
use crate::lines::grid::Grid;
use crate::lines::polyline::direction;

/// In points: between samples, and between two lines that are one.
const STEP: f32 = 0.5;
const NEAR: f32 = 0.6;

#[derive(Clone, Copy)]
struct Sample {
    spot: Vec2,
    along: Vec2,
    width: f32,
}

/// Empty for a shape that is no line.
fn samples(shape: &Shape) -> Vec<Sample> {
    let Paint::Line { width, .. } = shape.paint else { return Vec::new() };
    let spots = shape.paths[0].flattened(STEP);
    let sample = |index: usize| {
        let along = direction(spots[index.max(1) - 1], spots[index.max(1)]);
        Sample { spot: spots[index], along, width }
    };
    (0..spots.len()).map(sample).collect()
}

/// Of the widest line that runs along this one there.
fn width_along(lines: &Grid<Sample>, own: &Sample) -> Option<f32> {
    const PARALLEL_COSINE: f32 = 0.9;
    let parallel = lines.near(own.spot, NEAR).filter(|other| other.along.dot(&own.along).abs() > PARALLEL_COSINE);
    parallel.map(|other| other.width).reduce(f32::max)
}

/// The shape in stretches, each with the width that is given for its samples. It has none where that is `None`.
fn stretches(shape: Shape, samples: &[Sample], width_at: impl Fn(&Sample) -> Option<f32>) -> Vec<Shape> {
    const TOLERANCE: f32 = 0.1;
    /// A shorter stretch is only where two lines meet.
    const FEWEST_SAMPLES: usize = 4;
    let mut widths: Vec<Option<f32>> = samples.iter().map(width_at).collect();
    let Paint::Line { width: own, is_dashed } = shape.paint else { return vec![shape] };
    let mut usual =
        widths.chunk_by(PartialEq::eq).find(|run| run.len() >= FEWEST_SAMPLES).map_or(widths[0], |run| run[0]);
    for run in widths.chunk_by_mut(|a, b| a == b) {
        usual = if run.len() >= FEWEST_SAMPLES { run[0] } else { usual };
        run.fill(usual);
    }
    if widths.iter().all(|&width| width == Some(own)) {
        return vec![shape];
    }
    let (mut first, mut shapes) = (0, Vec::new());
    for run in widths.chunk_by(PartialEq::eq) {
        let spots: Vec<Vec2> =
            samples[first..samples.len().min(first + run.len() + 1)].iter().map(|sample| sample.spot).collect();
        let paint = run[0].map(|width| Paint::Line { width, is_dashed });
        shapes.extend(paint.map(|paint| Shape { paths: vec![Path::fitted(&spots, TOLERANCE)], paint, ..shape }));
        first += run.len();
    }
    shapes
}

/// `is_ink` picks the layers of the drawing's lines by their names.
pub fn draw_outlines_once(artwork: &mut Artwork, is_ink: impl Fn(&str) -> bool) {
    let Some(outlines) = artwork.layers.iter().position(|layer| layer.name == SECTION_OUTLINES) else { return };
    let (mut ink, mut drawn) = (Grid::new(NEAR), Grid::new(NEAR));
    let lines = artwork.layers.iter().filter(|layer| is_ink(layer.name)).flat_map(|layer| &layer.shapes);
    let is_solid = |shape: &&Shape| matches!(shape.paint, Paint::Line { is_dashed: false, .. });
    lines.filter(is_solid).flat_map(samples).for_each(|sample| ink.insert(sample.spot, sample));
    for shape in std::mem::take(&mut artwork.layers[outlines].shapes) {
        // Two solids that touch both have an outline there.
        let own = samples(&shape);
        let is_new = |sample: &Sample| width_along(&drawn, sample).is_none();
        let width_at =
            |sample: &Sample| is_new(sample).then(|| sample.width.max(width_along(&ink, sample).unwrap_or(0.0)));
        let pieces = stretches(shape, &own, width_at);
        pieces.iter().flat_map(samples).for_each(|sample| drawn.insert(sample.spot, sample));
        artwork.layers[outlines].shapes.extend(pieces);
    }
    for layer in artwork.layers.iter_mut().filter(|layer| is_ink(layer.name)) {
        let rest = |shape: Shape| {
            let own = samples(&shape);
            stretches(shape, &own, |sample| width_along(&drawn, sample).is_none().then_some(sample.width))
        };
        layer.shapes = std::mem::take(&mut layer.shapes).into_iter().flat_map(rest).collect();
    }
    artwork.layers.retain(|layer| !layer.shapes.is_empty());
}
