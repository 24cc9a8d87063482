//! Orders the lines of each layer so that a plotter's pen travels little between them: always the nearest next.

use crate::artwork::{Layer, Paint, Shape, Step};
use crate::lines::Vec2;
use crate::lines::grid::Grid;

/// A way into a shape's path.
#[derive(Clone, Copy)]
struct Entry {
    spot: Vec2,
    shape: usize,
    /// The number of steps before it.
    step: usize,
}

/// The pen starts at the top left, and each layer where the last one ended.
pub fn shorten(layers: &mut [Layer], half_size: Vec2) {
    let mut pen = Vec2::new(-half_size.x, half_size.y);
    // Areas keep the order in which they cover one another.
    let is_of_lines = |layer: &&mut Layer| layer.shapes.iter().all(|shape| matches!(shape.paint, Paint::Line { .. }));
    for layer in layers.iter_mut().filter(is_of_lines) {
        layer.shapes = toured(std::mem::take(&mut layer.shapes), &mut pen, half_size);
    }
}

fn toured(shapes: Vec<Shape>, pen: &mut Vec2, half_size: Vec2) -> Vec<Shape> {
    let usual_gap = half_size.norm() / (shapes.len() as f32).sqrt();
    let mut entries = Grid::new(usual_gap);
    for (shape, path) in shapes.iter().map(|shape| &shape.paths[0]).enumerate() {
        let joints = std::iter::once(path.start).chain(path.steps.iter().map(Step::end)).enumerate();
        for (step, spot) in joints.filter(|&(step, _)| path.is_closed || step % path.steps.len() == 0) {
            entries.insert(spot, Entry { spot, shape, step });
        }
    }
    let mut left: Vec<Option<Shape>> = shapes.into_iter().map(Some).collect();
    let mut tour = Vec::with_capacity(left.len());
    let mut reach = usual_gap;
    // No line lies further from the picture than a few of its own widths.
    while tour.len() < left.len() && reach < 64.0 * half_size.norm() {
        let distance = |entry: &Entry| (entry.spot - *pen).norm();
        let open = entries.near(*pen, reach).filter(|entry| left[entry.shape].is_some());
        let nearest = open.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let Some((entry, mut shape)) = nearest.and_then(|&entry| Some((entry, left[entry.shape].take()?))) else {
            reach *= 2.0;
            continue;
        };
        let path = &mut shape.paths[0];
        if path.is_closed {
            path.start_at(entry.step);
        } else if entry.step > 0 {
            path.reverse();
        }
        (*pen, reach) = (path.end(), usual_gap);
        tour.push(shape);
    }
    tour.extend(left.into_iter().flatten());
    tour
}
