//! The lines that run through triangles, where a function of the nodes crosses zero.

use rayon::prelude::*;

use super::chain::{Segment, chain};
use super::{LineKind, Stroke, StrokePoint, Viewpoint};
use crate::geometry::Vector;
use crate::mesh::analysis::cut_mesh::CutMesh;
use crate::mesh::analysis::outline::Outline;

/// A suggestive contour narrows over this length at each end.
const TAPER: f32 = 0.05;

/// Hertzmann and Zorin 2000: where the interpolated N·V is zero.
pub fn silhouettes(viewpoint: &Viewpoint, outline: &Outline) -> Vec<Stroke> {
    let to_eye = viewpoint.to_eye;
    let (cut_mesh, normals) = (&outline.cut_mesh, &outline.contour_normals);
    let facing = at_nodes(cut_mesh, |node| normals[node].dot(&to_eye(cut_mesh.places[node])));
    let segments = crossings(cut_mesh, normals, &facing, |triangle, rise, point| {
        // The contour may lie on a face just turned away, behind its neighbour by up to the triangle's own depth.
        // Where N·V falls towards the eye the contour is truly inside the mesh, and gets little.
        let to_eye = to_eye(point.position);
        let depths = cut_mesh.corners(triangle).map(|node| (cut_mesh.places[node] - point.position).dot(&to_eye).abs());
        let slack =
            if rise.dot(&to_eye) > 0.0 { 0.022 + depths.into_iter().fold(0.0, f32::max).min(0.06) } else { 0.008 };
        (viewpoint.ever_draws(triangle) && !viewpoint.is_cut_away(triangle)).then(|| StrokePoint {
            slack,
            weight: outline.weight_on(triangle),
            ..point
        })
    });
    chain(LineKind::Silhouette, &segments)
}

/// DeCarlo and others 2003: where the curvature towards the eye is zero and rising. `amount` is from 0 to 1.
pub fn suggestive(viewpoint: &Viewpoint, outline: &Outline, amount: f32) -> Vec<Stroke> {
    let to_eye = viewpoint.to_eye;
    let (cut_mesh, shapes) = (&outline.cut_mesh, &outline.shapes);
    let along_surface = |normal: Vector, to_eye: Vector| to_eye - normal * normal.dot(&to_eye);
    let radial = at_nodes(cut_mesh, |node| {
        let towards = along_surface(shapes[node].normal, to_eye(cut_mesh.places[node]));
        towards.dot(&(shapes[node].operator * towards)) / towards.norm_squared().max(1e-6)
    });
    let least_rise = 130.0 * (-4.6 * amount).exp();
    let segments = crossings(cut_mesh, &outline.contour_normals, &radial, |triangle, rise, point| {
        let (to_eye, normal) = (to_eye(point.position), shapes[cut_mesh.corners(triangle)[0]].normal);
        // Seen head on, these lines swing about with every small turn, so they need to be stronger there.
        let towards = along_surface(normal, to_eye);
        let strength = rise.dot(&towards) * towards.norm_squared() * towards.norm() / least_rise;
        (strength > 0.45 && normal.dot(&to_eye) > 0.0 && viewpoint.draws(triangle) && !viewpoint.is_cut_away(triangle))
            .then_some(StrokePoint { weight: strength, slack: 0.002, ..point })
    });
    let mut strokes = chain(LineKind::Suggestive, &segments);
    // One that crosses only a triangle or two shows the meshing, and not the form.
    strokes.retain(|stroke| stroke.points.len() > 3);
    // Weak stretches survive only as parts of a stroke that is strong on the whole.
    strokes.retain(|stroke| {
        stroke.length()
            * (stroke.points.iter().map(|point| point.weight.min(2.5)).sum::<f32>() / stroke.points.len() as f32)
            > 0.11
    });
    strokes.iter_mut().for_each(taper);
    strokes
}

fn taper(stroke: &mut Stroke) {
    let (length, mut travelled) = (stroke.length(), 0.0);
    let body = (stroke.points.iter().map(|point| point.weight).sum::<f32>() / stroke.points.len() as f32)
        .sqrt()
        .clamp(0.7, 1.25);
    let mut last = stroke.points[0].position;
    for point in &mut stroke.points {
        travelled += (point.position - std::mem::replace(&mut last, point.position)).norm();
        point.weight = body * (0.15 + 0.85 * (f32::min(travelled, length - travelled) / TAPER).clamp(0.0, 1.0).sqrt());
    }
}

fn at_nodes(cut_mesh: &CutMesh, value: impl Fn(usize) -> f32 + Sync) -> Vec<f32> {
    (0..cut_mesh.places.len()).into_par_iter().with_min_len(1 << 13).map(&value).collect()
}

/// `finish` gets each crossing with its triangle and the gradient of `values` there, and may refuse it.
fn crossings(
    cut_mesh: &CutMesh,
    normals: &[Vector],
    values: &[f32],
    finish: impl Fn(usize, Vector, StrokePoint) -> Option<StrokePoint> + Sync,
) -> Vec<Segment> {
    let in_triangle = |triangle: usize| {
        let nodes = cut_mesh.corners(triangle);
        let above = nodes.map(|node| values[node] > 0.0);
        let lone = (0..3).find(|&k| above[k] != above[(k + 1) % 3] && above[k] != above[(k + 2) % 3])?;
        let rise: Vector =
            cut_mesh.weight_gradients(triangle).iter().zip(nodes).map(|(gradient, node)| gradient * values[node]).sum();
        let [first, second] = [1, 2].map(|step| {
            let (a, b) = (nodes[lone].min(nodes[(lone + step) % 3]), nodes[lone].max(nodes[(lone + step) % 3]));
            let share = values[a] / (values[a] - values[b]);
            let (position, normal) =
                (cut_mesh.places[a].lerp(&cut_mesh.places[b], share), normals[a].lerp(&normals[b], share));
            finish(triangle, rise, StrokePoint { position, normal, weight: 1.0, slack: 0.0 })
                .map(|point| ((a as u64) << 32 | b as u64, point))
        });
        let (first, second) = (first?, second?);
        Some(Segment { keys: [first.0, second.0], points: [first.1, second.1] })
    };
    (0..cut_mesh.triangles.len()).into_par_iter().with_min_len(1 << 14).filter_map(in_triangle).collect()
}
