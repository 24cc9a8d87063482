//! Ridges and valleys of a sculpted surface: where its larger curvature peaks along that curvature's own direction
//! (Ohtake and others 2004).

use nalgebra::Vector1;
use rayon::prelude::*;

use crate::mesh::Mesh;
use crate::mesh::analysis::curve::{Curve, Segment, chain};
use crate::mesh::analysis::diffusion::diffuse;
use crate::mesh::analysis::shapes::{self, Principal};

/// In radii. Fine enough to keep the grooves between teeth.
const SMOOTHING: f32 = 0.006;
/// Curvatures per radius at which a line begins. An inker draws a groove far sooner than a ridge.
const LEAST_VALLEY: f32 = 7.0;
const LEAST_RIDGE: f32 = 20.0;
/// A ridge must curve this many times more than the surface round it, or every thin tube would have one.
const RIDGE_PROMINENCE: f32 = 1.7;
const SURROUNDINGS: f32 = 0.04;
/// The least that a line's length times its strength may be, where a strength of 1 is just enough to begin one.
const LEAST_SALIENCE: f32 = 0.07;
const STRONGEST: f32 = 4.0;
/// About 45°, between the directions at a triangle's corners.
const AGREEING_COSINE: f32 = 0.7;

pub fn find(mesh: &Mesh) -> Vec<Curve> {
    let outline = mesh.outline();
    if !(0..mesh.triangles.len()).any(|triangle| outline.is_sculpted(triangle)) {
        return Vec::new();
    }
    let cut_mesh = &outline.cut_mesh;
    let principals: Vec<Principal> = shapes::measure(cut_mesh, &outline.contour_normals, SMOOTHING)
        .par_iter()
        .map(|shape| shape.principal())
        .collect();
    let size = |node: usize| principals[node].major.abs();
    let slopes = cut_mesh.mean_at_nodes(|corners, gradients| (0..3).map(|k| gradients[k] * size(corners[k])).sum());
    let slopes = diffuse(cut_mesh, slopes, SMOOTHING);
    let usual = diffuse(cut_mesh, (0..principals.len()).map(|node| Vector1::new(size(node))).collect(), SURROUNDINGS);
    let strength = |node: usize| {
        let Principal { major, minor, .. } = principals[node];
        let least = if major < 0.0 { LEAST_VALLEY } else { LEAST_RIDGE.max(RIDGE_PROMINENCE * usual[node].x) };
        // A round pit or knob has no line along it.
        (major.abs() - (minor * major.signum()).max(0.0)) / least
    };

    let in_triangle = |triangle: usize| {
        let nodes = cut_mesh.corners(triangle);
        let strength = nodes.map(strength).iter().sum::<f32>() / 3.0;
        let first = principals[nodes[0]];
        let agrees = |&node: &usize| {
            principals[node].direction.dot(&first.direction).abs() > AGREEING_COSINE
                && principals[node].major * first.major > 0.0
        };
        if strength < 1.0 || !outline.is_sculpted(triangle) || !nodes.iter().all(agrees) {
            return None;
        }
        let rises = nodes.map(|node| {
            let direction = principals[node].direction;
            slopes[node].dot(&direction) * direction.dot(&first.direction).signum()
        });
        let is_peak = cut_mesh.gradient(triangle, rises).dot(&first.direction) < 0.0;
        Some(Segment::at_zero(cut_mesh, triangle, rises).filter(|_| is_peak)?.weighted(strength.min(STRONGEST)))
    };
    let segments: Vec<Segment> = (0..mesh.triangles.len()).into_par_iter().filter_map(in_triangle).collect();
    let mut curves = chain(&segments);
    // One that crosses only a triangle or two shows the meshing, and not the form.
    curves.retain(|curve| curve.points.len() > 3 && curve.integral(|strength| strength) > LEAST_SALIENCE);
    for point in curves.iter_mut().flat_map(|curve| &mut curve.points) {
        point.weight = 0.7 * point.weight.powf(0.4);
    }
    curves
}
