//! The lines that run through the triangles of a sculpted surface, and move with the eye.

use rayon::prelude::*;

use super::MeshView;
use super::faces::Faces;
use crate::geometry::{Vector, mix};
use crate::mesh::analysis::curve::{Curve, Segment, chain};
use crate::mesh::analysis::cut_outs::CutOut;
use crate::mesh::analysis::outline::Outline;
use crate::mesh::analysis::shapes::Shape;

const LEAST_FOR_A_THREAD: usize = 1 << 13;

/// Hertzmann and Zorin 2000: where the interpolated N·V is zero. Only where the facets are too small to show.
pub fn silhouettes(seen: &MeshView, faces: &Faces, outline: &Outline) -> Vec<Curve> {
    /// How far the round form may stand off a facet, in points.
    const MOST_SAG: f32 = 0.6;
    let (cut_mesh, normals) = (&outline.cut_mesh, &outline.contour_normals);
    let facing = |node: usize| normals[node].dot(&seen.towards_eye(cut_mesh.places[node]));
    chain(&at_zero(seen, faces, outline, facing, |triangle, _| {
        let nodes = cut_mesh.corners(triangle);
        let sag_of_side = |k: usize| {
            let [a, b] = [nodes[k], nodes[(k + 1) % 3]];
            (cut_mesh.places[a] - cut_mesh.places[b]).dot(&(normals[a] - normals[b])).abs() / 8.0
        };
        let depth = -seen.place(cut_mesh.places[nodes[0]]).z;
        (0..3).all(|k| sag_of_side(k) < MOST_SAG * seen.point_size(depth)).then_some(1.0)
    }))
}

/// DeCarlo and others 2003: where the curvature towards the eye is zero and rising. `amount` is from 0 to 1.
pub fn suggestive(seen: &MeshView, faces: &Faces, outline: &Outline, amount: f32) -> Vec<Curve> {
    /// The rise that gives a strength of 1, with an amount of 0 and of 1.
    const LEAST_RISES: [f32; 2] = [130.0, 1.3];
    const FAINTEST: f32 = 0.45;
    const STRONGEST: f32 = 2.5;
    /// The least that a line's length in radii times its strength may be.
    const LEAST_SALIENCE: f32 = 0.11;
    /// A line is faint on a gentle swell, and bold where it is nearly a silhouette, as under a brow.
    const WEIGHTS: [f32; 2] = [0.6, 2.6];

    let (cut_mesh, shapes) = (&outline.cut_mesh, seen.mesh.shapes());
    let to_eye = |node: usize| seen.towards_eye(cut_mesh.places[node]).normalize();
    let along_surface =
        |node: usize| -> Vector { to_eye(node) - shapes[node].normal * shapes[node].normal.dot(&to_eye(node)) };
    let radial = |node: usize| {
        let (to_eye, Shape { normal, operator }) = (seen.towards_eye(cut_mesh.places[node]), &shapes[node]);
        let towards = to_eye - normal * normal.dot(&to_eye);
        towards.dot(&(operator * towards)) / towards.norm_squared().max(1e-6)
    };
    let least_rise = LEAST_RISES[0] * (LEAST_RISES[1] / LEAST_RISES[0]).powf(amount);
    let mut curves = chain(&at_zero(seen, faces, outline, radial, |triangle, values| {
        let node = cut_mesh.corners(triangle)[0];
        let towards = along_surface(node);
        // Seen head on, these lines swing about with every small turn, so they need to be stronger there.
        let strength = cut_mesh.gradient(triangle, values).dot(&towards) * towards.norm().powi(3) / least_rise;
        (strength > FAINTEST && shapes[node].normal.dot(&to_eye(node)) > 0.0).then_some(strength.min(STRONGEST))
    }));
    // One that crosses only a triangle or two shows the meshing, and not the form.
    curves.retain(|curve| curve.points.len() > 3 && curve.integral(|strength| strength) > LEAST_SALIENCE);
    for curve in &mut curves {
        // It thins away before it is dropped, so that it does not pop.
        let salience = curve.integral(|strength| strength) / LEAST_SALIENCE;
        let weight = (salience - 0.75).sqrt().min(1.15);
        for point in &mut curve.points {
            let node = cut_mesh.corners(point.triangles[0] as usize)[0];
            let slant = 1.0 - cut_mesh.normals[node].dot(&to_eye(node)).clamp(0.0, 1.0);
            point.weight = weight * mix(WEIGHTS[0], WEIGHTS[1], slant * slant * point.weight / STRONGEST);
        }
    }
    curves
}

/// Where a function of the nodes crosses zero. `weight` gets each triangle with the values at its corners, and may
/// refuse it.
fn at_zero(
    seen: &MeshView,
    faces: &Faces,
    outline: &Outline,
    value: impl Fn(usize) -> f32 + Sync,
    weight: impl Fn(usize, [f32; 3]) -> Option<f32> + Sync,
) -> Vec<Segment> {
    let cut_mesh = &outline.cut_mesh;
    let triangles: Vec<usize> = faces.searched().filter(|&triangle| outline.is_sculpted(triangle)).collect();
    // Where there are few, as on a machine, it is quicker to ask at each corner.
    let known = if 3 * triangles.len() > cut_mesh.places.len() { cut_mesh.places.len() } else { 0 };
    let known: Vec<f32> = (0..known).into_par_iter().with_min_len(LEAST_FOR_A_THREAD).map(&value).collect();
    let value = |node: u32| known.get(node as usize).copied().unwrap_or_else(|| value(node as usize));
    let is_cut_away = |triangle: usize| {
        CutOut::of(seen.mesh, triangle).is_some_and(|cut_out| cut_out.is_hole(Vector::repeat(1.0 / 3.0)))
    };
    let in_triangle = |triangle: usize| {
        let [a, b, c] = cut_mesh.triangles[triangle];
        let values = [value(a), value(b), value(c)];
        let above = u8::from(values[0] > 0.0) + u8::from(values[1] > 0.0) + u8::from(values[2] > 0.0);
        let weight = (above % 3 != 0).then(|| weight(triangle, values))??;
        let is_drawn = seen.ever_draws(triangle) && !is_cut_away(triangle);
        Some(Segment::at_zero(cut_mesh, triangle, values).filter(|_| is_drawn)?.weighted(weight))
    };
    triangles.into_par_iter().with_min_len(LEAST_FOR_A_THREAD).filter_map(in_triangle).collect()
}
