//! The smooth silhouette of a sculpted surface, which runs through its triangles.

use rayon::prelude::*;

use super::MeshView;
use super::faces::Faces;
use crate::geometry::Vector;
use crate::mesh::analysis::curve::{Curve, Segment, chain};
use crate::mesh::analysis::cut_outs::CutOut;
use crate::mesh::analysis::outline::Outline;

const LEAST_FOR_A_THREAD: usize = 1 << 13;

/// Hertzmann and Zorin 2000: where the interpolated N·V is zero. Only where the facets are too small to show.
pub fn silhouettes(seen: &MeshView, faces: &Faces, outline: &Outline) -> Vec<Curve> {
    /// How far the round form may stand off a facet, in points.
    const MOST_SAG: f32 = 0.6;
    let (cut_mesh, normals) = (&outline.cut_mesh, &outline.contour_normals);
    let facing = |node: usize| normals[node].dot(&seen.towards_eye(cut_mesh.places[node]));
    let is_fine = |triangle: usize| {
        let nodes = cut_mesh.corners(triangle);
        let sag_of_side = |k: usize| {
            let [a, b] = [nodes[k], nodes[(k + 1) % 3]];
            (cut_mesh.places[a] - cut_mesh.places[b]).dot(&(normals[a] - normals[b])).abs() / 8.0
        };
        let depth = -seen.place(cut_mesh.places[nodes[0]]).z;
        (0..3).all(|k| sag_of_side(k) < MOST_SAG * seen.point_size(depth))
    };
    let triangles: Vec<usize> = faces.searched().filter(|&triangle| outline.is_sculpted(triangle)).collect();
    // Where there are few, as on a machine, it is quicker to ask at each corner.
    let known = if 3 * triangles.len() > cut_mesh.places.len() { cut_mesh.places.len() } else { 0 };
    let known: Vec<f32> = (0..known).into_par_iter().with_min_len(LEAST_FOR_A_THREAD).map(facing).collect();
    let value = |node: u32| known.get(node as usize).copied().unwrap_or_else(|| facing(node as usize));
    let is_cut_away = |triangle: usize| {
        CutOut::of(seen.mesh, triangle).is_some_and(|cut_out| cut_out.is_hole(Vector::repeat(1.0 / 3.0)))
    };
    let in_triangle = |triangle: usize| {
        let [a, b, c] = cut_mesh.triangles[triangle];
        let values = [value(a), value(b), value(c)];
        let above = u8::from(values[0] > 0.0) + u8::from(values[1] > 0.0) + u8::from(values[2] > 0.0);
        let is_drawn = above % 3 != 0 && is_fine(triangle) && seen.ever_draws(triangle) && !is_cut_away(triangle);
        is_drawn.then(|| Segment::at_zero(cut_mesh, triangle, values))?
    };
    chain(&triangles.into_par_iter().with_min_len(LEAST_FOR_A_THREAD).filter_map(in_triangle).collect::<Vec<_>>())
}
