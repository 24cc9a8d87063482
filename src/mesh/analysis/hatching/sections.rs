//! Hatching for built and coarse surfaces: strokes are where parallel planes cut them.
//!
//! Curvature measured on slivers and large facets is noise, which would show as wood grain.

use nalgebra::Matrix3;
use rustc_hash::FxHashMap;

use super::field::Field;
use super::{HatchVertex, Hatching};
use crate::geometry::{Vector, tangents, unit};
use crate::mesh::Mesh;
use crate::mesh::analysis::cut_mesh::CutMesh;
use crate::mesh::disjoint::DisjointSets;

/// A face that is this square to the axis is cut along it instead.
const CAP_COSINE: f32 = 0.8;

/// Replaces what the patches gave those triangles. A flat face has straight strokes already.
pub fn apply(hatching: &mut Hatching, mesh: &Mesh, cut_mesh: &CutMesh, field: &Field) {
    let outline = mesh.outline();
    let mut is_cut: Vec<bool> = (0..mesh.triangles.len()).map(|triangle| !outline.is_sculpted(triangle)).collect();
    field.planes.iter().flatten().for_each(|&triangle| is_cut[triangle as usize] = false);
    if !is_cut.contains(&true) {
        return;
    }
    let mut sets = DisjointSets::new(is_cut.len());
    for (side, twin) in mesh
        .adjacency
        .inner_edges()
        .filter(|&(side, twin)| !cut_mesh.is_cut[side] && is_cut[side / 3] && is_cut[twin / 3])
    {
        sets.join(side / 3, twin / 3);
    }
    let regions = sets.into_labels();
    let cut = || (0..is_cut.len()).filter(|&triangle| is_cut[triangle]);
    let mut spreads: FxHashMap<u32, Matrix3<f32>> = FxHashMap::default();
    for triangle in cut() {
        let normal = outline.face_normals[triangle];
        *spreads.entry(regions.of[triangle]).or_default() += normal * normal.transpose() * mesh.triangle_area(triangle);
    }
    let axes: FxHashMap<u32, Vector> = spreads.into_iter().map(|(region, spread)| (region, axis_of(spread))).collect();

    let mut known: FxHashMap<(u32, [u32; 2]), u32> = FxHashMap::default();
    for triangle in cut() {
        let (axis, normal) = (axes[&regions.of[triangle]], outline.face_normals[triangle]);
        let [first, second] = beside(axis);
        let [along, across] = match [axis, first, second].map(|direction| direction.dot(&normal).abs()) {
            [of_axis, ..] if of_axis > CAP_COSINE => [first, second],
            [_, of_first, of_second] => [if of_first < of_second { first } else { second }, axis],
        };
        hatching.directions[triangle] = unit(across.cross(&normal)).unwrap_or(along);
        hatching.triangles[triangle] = mesh.shaded_triangles[triangle].map(|source| {
            let uv = [along, across].map(|direction| direction.dot(&mesh.vertices[source as usize].position.coords));
            *known.entry((source, uv.map(f32::to_bits))).or_insert_with(|| {
                hatching.vertices.push(HatchVertex { uv, other_uv: uv, other_share: 0.0, source });
                hatching.vertices.len() as u32 - 1
            })
        });
    }
}

/// A cylinder's own axis, or else the model's axis that the normals point along least. `spread` is the sum of their
/// outer products.
fn axis_of(spread: Matrix3<f32>) -> Vector {
    /// As shares of the spread: the most along a cylinder's axis, and the least along each other direction.
    const ALONG: f32 = 0.1;
    const ACROSS: f32 = 0.12;
    /// Level strokes are preferred.
    const HANDICAPS: Vector = Vector::new(0.12, 0.0, 0.1);
    let spread = spread / spread.trace().max(1e-20);
    let eigen = spread.symmetric_eigen();
    let (least, values) = (eigen.eigenvalues.imin(), eigen.eigenvalues);
    if values[least] < ALONG && values.sum() - values.max() - values[least] > ACROSS {
        return eigen.eigenvectors.column(least).into();
    }
    Vector::ith((spread.diagonal() + HANDICAPS).imin(), 1.0)
}

/// Two directions square to an axis, the second as upright as can be.
fn beside(axis: Vector) -> [Vector; 2] {
    const LEAST_SINE: f32 = 0.3;
    let level =
        Vector::y().cross(&axis).try_normalize(LEAST_SINE).or(axis.cross(&Vector::z()).try_normalize(LEAST_SINE));
    level.map_or(tangents(axis), |level| [level, axis.cross(&level)])
}
