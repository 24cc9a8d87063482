//! Ridges and valleys of a sculpted surface: where a principal curvature peaks along its own direction (Ohtake and
//! others 2004).

use rayon::prelude::*;

use crate::mesh::Mesh;
use crate::mesh::analysis::curve::{Curve, Segment, chain};
use crate::mesh::analysis::diffusion::diffuse;
use crate::mesh::analysis::outline::Outline;
use crate::mesh::analysis::shapes::{self, Principal};

struct Kind {
    /// As [`shapes::Shape::principal`] takes it.
    sign: f32,
    /// In radii.
    smoothing: f32,
    /// How much of the broad form's curvature is taken off, so that a soft hollow or a thin tube has no line.
    flattening: f32,
    /// The curvature per radius that is then a strength of 1.
    curvature: f32,
    /// The least integral of the strength's square along a line, beyond that of the faintest.
    salience: f32,
    /// The most that it multiplies the width of a line by.
    boldest: f32,
}

/// An inker draws a short groove, such as one between teeth, but only the long edge of a ridge.
const KINDS: [Kind; 2] = [
    Kind { sign: -1.0, smoothing: 0.004, flattening: 1.0, curvature: 8.5, salience: 0.035, boldest: 2.0 },
    Kind { sign: 1.0, smoothing: 0.014, flattening: 0.8, curvature: 7.0, salience: 0.9, boldest: 1.1 },
];
/// The broad form is smoothed this many times more.
const BROADER: f32 = 4.0;
const BROADEST_IN_EDGES: f32 = 1.6;
/// In radii. On a mesh of longer edges a groove needs less curvature, down to this share.
const FINE_EDGE: f32 = 0.022;
const LEAST_EASING: f32 = 0.66;
/// A groove counts for more on a form that bulges, by up to this curvature.
const MOST_BULGE: f32 = 4.0;
/// How much curvature along a line counts against it: in a round pit or knob, and on a saddle.
const PIT_SHARE: f32 = 0.5;
const SADDLE_SHARE: f32 = 0.1;
/// A textured model has its detail painted on, and its gentle relief is only the mesh.
const WHEN_TEXTURED: f32 = 0.68;
const FAINTEST: f32 = 0.6;
const STRONGEST: f32 = 4.0;
/// About 72°, between the directions at a triangle's corners.
const AGREEING_COSINE: f32 = 0.3;

pub fn find(mesh: &Mesh) -> Vec<Curve> {
    let outline = mesh.outline();
    if !(0..mesh.triangles.len()).any(|triangle| outline.is_sculpted(triangle)) {
        return Vec::new();
    }
    KINDS.iter().flat_map(|kind| of_kind(mesh, &outline, kind)).collect()
}

/// Of the sculpted triangles, with the large ones counting for more.
fn usual_edge(outline: &Outline) -> f32 {
    let cut_mesh = &outline.cut_mesh;
    let sculpted = (0..cut_mesh.triangles.len()).filter(|&triangle| outline.is_sculpted(triangle));
    let areas = sculpted.map(|triangle| f64::from(cut_mesh.areas[cut_mesh.corners(triangle)[0]]));
    let [sum, weighted] = areas.fold([1e-20, 0.0], |[sum, weighted], area| [sum + area, weighted + area.powf(1.5)]);
    (weighted / sum) as f32
}

fn of_kind(mesh: &Mesh, outline: &Outline, kind: &Kind) -> Vec<Curve> {
    let cut_mesh = &outline.cut_mesh;
    // A coarse mesh cannot hold sharp grooves, so its gentler ones stand for them.
    let edge = usual_edge(outline);
    let curvature = kind.curvature * if kind.sign < 0.0 { (FINE_EDGE / edge).clamp(LEAST_EASING, 1.0) } else { 1.0 };
    let shapes = shapes::measure(cut_mesh, &cut_mesh.normals, kind.smoothing);
    let principals: Vec<Principal> = shapes.par_iter().map(|shape| shape.principal(kind.sign)).collect();
    let most = |node: usize| principals[node].most;
    let slopes = cut_mesh.mean_at_nodes(|corners, gradients| (0..3).map(|k| gradients[k] * most(corners[k])).sum());
    let slopes = diffuse(cut_mesh, slopes, kind.smoothing);
    let broad = shapes::smoothed(cut_mesh, shapes, (BROADER * kind.smoothing).max(BROADEST_IN_EDGES * edge));
    let strength = |node: usize| {
        let Principal { most, least, direction } = principals[node];
        // Smoothing round a tube turns its curvature every way, but keeps the sum.
        let operator = broad[node].operator;
        let of_form = if kind.sign > 0.0 { operator.trace() } else { -direction.dot(&(operator * direction)) };
        (most - (PIT_SHARE * least).max(-SADDLE_SHARE * least) - kind.flattening * of_form.max(-MOST_BULGE)) / curvature
    };

    let in_triangle = |triangle: usize| {
        let nodes = cut_mesh.corners(triangle);
        let strength = nodes.map(strength).iter().sum::<f32>() / 3.0;
        let strength = strength * if mesh.material_at(triangle).maps.base.is_some() { WHEN_TEXTURED } else { 1.0 };
        let across = principals[nodes[0]].direction;
        let agrees = |&node: &usize| principals[node].direction.dot(&across).abs() > AGREEING_COSINE;
        if strength < FAINTEST || !outline.is_sculpted(triangle) || !nodes.iter().all(agrees) {
            return None;
        }
        let rises = nodes.map(|node| {
            let direction = principals[node].direction;
            slopes[node].dot(&direction) * direction.dot(&across).signum()
        });
        let is_peak = cut_mesh.gradient(triangle, rises).dot(&across) < 0.0;
        Some(Segment::at_zero(cut_mesh, triangle, rises).filter(|_| is_peak)?.weighted(strength.min(STRONGEST)))
    };
    let segments: Vec<Segment> = (0..cut_mesh.triangles.len()).into_par_iter().filter_map(in_triangle).collect();
    let mut curves = chain(&segments);
    // One that crosses only a triangle or two shows the meshing, and not the form.
    curves.retain(|curve| {
        curve.points.len() > 3 && curve.integral(|strength| strength.powi(2) - FAINTEST.powi(2)) > kind.salience
    });
    for point in curves.iter_mut().flat_map(|curve| &mut curve.points) {
        point.weight = point.weight.sqrt().min(kind.boldest);
    }
    curves
}
