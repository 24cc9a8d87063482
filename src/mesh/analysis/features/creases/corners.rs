//! Where a bold edge turns a plain corner, a third edge leaves it, however the file shades that: a roof's hip.
//!
//! The rim of a round form turns too, but by less, or between shorter sides. The facets of a rock meet at no equal angles.

use super::{SidesAt, folding_by, sides_at};
use crate::mesh::Mesh;
use crate::mesh::analysis::outline::Outline;

/// In degrees: how much a rim folds, and the edge that leaves it.
const RIM_FOLD: f32 = 50.0;
const LEAST_FOLD: f32 = 14.0;
/// About 42°, so that an octagon has corners and a nonagon is round.
const CORNER_COSINE: f32 = 0.745;
/// Between the cosines of the edge with the two rims.
const MOST_LOPSIDED: f32 = 0.004;
/// In radii.
const SHORTEST_SIDE: f32 = 0.085;
/// Within about 3°.
const STRAIGHT_COSINE: f32 = 0.9985;

pub fn edges_from(mesh: &Mesh, outline: &Outline) -> Vec<usize> {
    let step = |side: usize, from: usize| mesh.positions[mesh.other_end(side, from)] - mesh.positions[from];
    let is_long =
        |&side: &usize| step(side, mesh.ends(side)[0]).norm() > SHORTEST_SIDE && !outline.is_sculpted(side / 3);
    let boundaries = outline.boundaries.iter().map(|&side| side as usize);
    let rims = sides_at(mesh, folding_by(outline, RIM_FOLD).chain(boundaries).filter(is_long));
    let leaves_a_corner = |side: usize, twin: usize, end: usize| {
        // A rim there that bounds one of the edge's two faces, all of which is flat.
        let rim_of = |face: usize| {
            let is_in_plane =
                |own: usize| outline.face_normals[own / 3].dot(&outline.face_normals[face]) > STRAIGHT_COSINE;
            let bounds =
                |&&rim: &&usize| rim != side && (is_in_plane(rim) || mesh.adjacency.twin(rim).is_some_and(is_in_plane));
            Some(step(*rims.get(&end)?.iter().find(bounds)?, end).normalize())
        };
        rim_of(side / 3).zip(rim_of(twin / 3)).is_some_and(|(a, b)| {
            (0.0..CORNER_COSINE).contains(&-a.dot(&b))
                && (a - b).dot(&step(side, end).normalize()).abs() < MOST_LOPSIDED
        })
    };
    let folds = folding_by(outline, LEAST_FOLD).filter(is_long);
    let is_from_a_corner = |&side: &usize| {
        mesh.adjacency
            .twin(side)
            .is_some_and(|twin| mesh.ends(side).iter().any(|&end| leaves_a_corner(side, twin, end)))
    };
    let mut edges: Vec<usize> = folds.clone().filter(is_from_a_corner).collect();
    // Each runs on for as long as it is straight.
    let (mut left, mut done): (SidesAt, _) = (sides_at(mesh, folds), 0);
    while let Some(&side) = edges.get(done) {
        done += 1;
        for end in mesh.ends(side) {
            let is_onward =
                |next: &mut usize| -step(*next, end).normalize().dot(&step(side, end).normalize()) > STRAIGHT_COSINE;
            edges.extend(left.entry(end).or_default().extract_if(.., is_onward));
        }
    }
    edges
}
