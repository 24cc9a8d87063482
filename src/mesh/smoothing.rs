//! Normals with the small bumps taken out, so that bands of light make clean shapes on a scan.

use rayon::prelude::*;

use super::adjacency::next_side;
use super::disjoint::{DisjointSets, Labels};
use super::graph::Graph;
use super::normals::unit;
use super::{Model, Point, Vector};

/// Normals that differ by less than about 18° across an edge are only facets of a curve.
const SHARP_COSINE: f32 = 0.95;
/// About 65°.
const FACETED_SHARP_COSINE: f32 = 0.42;
/// Sharp edges count as a crease only if they join up to this length.
const SHORTEST_CREASE: f32 = 0.15;
/// Bounds the time on a very dense mesh, which is then smoothed less far.
const MOST_VISITS: f32 = 2e7;

/// A normal for each of the model's vertices, diffused over about `radius` but never across a crease.
pub fn smooth_normals(model: &Model, radius: f32) -> Vec<Vector> {
    let nodes = join_across_seams(model);
    let mut places = vec![Point::origin(); nodes.count];
    let mut normals = vec![Vector::zeros(); nodes.count];
    for (vertex, &node) in model.vertices.iter().zip(&nodes.of) {
        places[node as usize] = vertex.position;
        normals[node as usize] += vertex.normal;
    }
    normals.iter_mut().for_each(|normal| *normal = unit(*normal).unwrap_or_default());
    let corners = model.shaded_triangles.as_flattened();
    let sides = (0..corners.len()).filter(|&side| model.adjacency.twin(side).is_none_or(|twin| twin > side));
    let graph =
        Graph::new(nodes.count, sides.map(|side| [side, next_side(side)].map(|at| nodes.of[corners[at] as usize])));

    // Explicit heat flow. A long edge passes little in a round, so a coarse mesh keeps its shape.
    let area: f32 = (0..model.triangles.len()).map(|triangle| model.triangle_area(triangle)).sum();
    let typical_length_squared = (2.3 * area / model.triangles.len() as f32).max(1e-12);
    let rounds = (3.0 * radius * radius / typical_length_squared)
        .min(MOST_VISITS / nodes.count as f32)
        .clamp(2.0, 400.0) as usize;
    let flow = radius * radius / (3.0 * rounds as f32);
    let mut next = normals.clone();
    for _ in 0..rounds {
        next.par_iter_mut().with_min_len(4096).enumerate().for_each(|(node, next)| {
            let most = 0.8 / graph.of(node).len() as f32;
            let inflow = |other: usize| {
                (normals[other] - normals[node]) * (flow / (places[other] - places[node]).norm_squared()).min(most)
            };
            *next = normals[node] + graph.of(node).map(inflow).sum::<Vector>();
        });
        std::mem::swap(&mut normals, &mut next);
    }
    model
        .vertices
        .iter()
        .zip(nodes.of)
        .map(|(vertex, node)| unit(normals[node as usize]).unwrap_or(vertex.normal))
        .collect()
}

/// Groups the vertices that were split by UVs, colours or stray sharp edges, and not by a crease.
fn join_across_seams(model: &Model) -> Labels {
    let (shaded, welded) = (model.shaded_triangles.as_flattened(), model.triangles.as_flattened());
    let pairs = |side: usize, twin: usize| {
        [[side, next_side(twin)], [next_side(side), twin]].map(|pair| pair.map(|at| shaded[at] as usize))
    };
    let edges =
        (0..shaded.len()).filter_map(|side| Some([side, model.adjacency.twin(side).filter(|&twin| twin > side)?]));
    let seams =
        edges.filter(|&[side, twin]| welded[side] != welded[twin] && pairs(side, twin).iter().any(|[a, b]| a != b));
    let cosine = |&[side, twin]: &[usize; 2]| {
        pairs(side, twin)
            .map(|[a, b]| model.vertices[a].normal.dot(&model.vertices[b].normal))
            .into_iter()
            .fold(1.0, f32::min)
    };
    // Where a file gives each face its own normal, a split says nothing, and only the angle can tell.
    let shallow = seams.clone().filter(|seam| (0.8..0.9999).contains(&cosine(seam))).count();
    let limit = if 4 * shallow > model.triangles.len() { FACETED_SHARP_COSINE } else { SHARP_COSINE };
    let (sharp, soft): (Vec<_>, Vec<_>) = seams.partition(|seam| cosine(seam) < limit);

    let ends = |side: usize| [side, next_side(side)].map(|at| welded[at] as usize);
    let mut chains = DisjointSets::new(model.positions.len());
    sharp.iter().for_each(|&[side, _]| chains.join(ends(side)[0], ends(side)[1]));
    let chains = chains.into_labels();
    let mut lengths = vec![0.0; chains.count];
    for [a, b] in sharp.iter().map(|&[side, _]| ends(side)) {
        lengths[chains.of[a] as usize] += (model.positions[a] - model.positions[b]).norm();
    }

    let stray = sharp.into_iter().filter(|&[side, _]| lengths[chains.of[ends(side)[0]] as usize] < SHORTEST_CREASE);
    let mut nodes = DisjointSets::new(model.vertices.len());
    soft.into_iter().chain(stray).flat_map(|[side, twin]| pairs(side, twin)).for_each(|[a, b]| nodes.join(a, b));
    nodes.into_labels()
}
