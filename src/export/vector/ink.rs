//! The lines of the drawing, in a layer for each kind.

use rayon::prelude::*;

use super::brush;
use crate::artwork::{Layer, Paint, Path, Shape};
use crate::lines::{Drawing, LineKind, Role, Stroke};
use crate::params::Colour;
use crate::scene::page::{StrokeForm, VectorSettings};

/// How far a path may stray from its line, in points.
const TOLERANCE: f32 = 0.15;

const LAYER_NAMES: [(LineKind, &str); 8] = [
    (LineKind::Silhouette, "silhouettes"),
    (LineKind::Boundary, "boundaries"),
    (LineKind::Crease, "creases"),
    (LineKind::Intersection, "intersections"),
    (LineKind::Border, "borders"),
    (LineKind::Ridge, "ridges"),
    (LineKind::Painted, "painted-lines"),
    (LineKind::Suggestive, "suggestive-contours"),
];

pub fn is_of_lines(layer: &str) -> bool {
    layer == "hidden" || LAYER_NAMES.iter().any(|(_, name)| *name == layer)
}

pub fn layers(drawing: &Drawing, colour: Colour, settings: &VectorSettings) -> Vec<Layer> {
    let layer = |name, is_in_it: &(dyn Fn(&Stroke) -> bool + Sync)| {
        let strokes = drawing.strokes.par_iter().filter(|stroke| is_in_it(stroke));
        Layer { name, shapes: strokes.flat_map_iter(|stroke| shapes(stroke, colour, settings)).collect() }
    };
    let seen =
        LAYER_NAMES.map(|(kind, name)| layer(name, &|stroke| stroke.kind == kind && stroke.role != Role::Hidden));
    let hidden = layer("hidden", &|stroke| stroke.role == Role::Hidden);
    let fills = drawing.fills.iter().map(|fill| Shape::area(&fill.region, colour)).collect();
    seen.into_iter().chain([hidden, Layer { name: "fills", shapes: fills }]).collect()
}

fn shapes(stroke: &Stroke, colour: Colour, settings: &VectorSettings) -> Vec<Shape> {
    /// A stroke whose width is always within this share of its mean is one path, even for a brush.
    const EVEN: f32 = 0.08;
    let widths = || stroke.points.iter().map(|point| point.width);
    let width = widths().sum::<f32>() / stroke.points.len() as f32;
    let line = |stroke: &Stroke| Shape::line(Path::fitted(&stroke.spots(), TOLERANCE), colour, width);
    match stroke.role {
        Role::Hidden if settings.real_dashes => stroke.dashes().iter().map(line).collect(),
        Role::Hidden => vec![Shape { paint: Paint::Line { width, is_dashed: true }, ..line(stroke) }],
        _ if settings.strokes == StrokeForm::Brush && widths().any(|own| (own - width).abs() > EVEN * width) => {
            let paths = brush::outline(&stroke.points);
            Vec::from_iter((!paths.is_empty()).then_some(Shape { paths, colour, paint: Paint::Blot }))
        }
        _ => vec![line(stroke)],
    }
}
