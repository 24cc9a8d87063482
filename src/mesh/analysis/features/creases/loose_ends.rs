//! A crease that stops in the open looks like a slip of the pen. It is joined to another, or taken back.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{SidesAt, sides_at};
use crate::mesh::analysis::outline::{Meshing, Outline};
use crate::mesh::{Mesh, USUAL_CREASE_ANGLE};

fn boundaries(outline: &Outline) -> impl Iterator<Item = usize> {
    outline.boundaries.iter().map(|&side| side as usize)
}

/// Joins loose ends that are near each other, along the `faint` folds between them.
pub fn bridge(mesh: &Mesh, outline: &Outline, faint: &SidesAt, creases: &mut FxHashSet<usize>) {
    /// In radii.
    const LONGEST: f32 = 0.16;
    const MOST_VISITS: usize = 200;
    let ends = sides_at(mesh, creases.iter().copied().chain(boundaries(outline)));
    let is_loose =
        |position: &usize| matches!(ends[position][..], [side] if outline.meshings[side / 3] != Meshing::Coarse);
    let loose: FxHashSet<usize> = ends.keys().copied().filter(is_loose).collect();
    let mut bridges = Vec::new();
    for &start in &loose {
        // Dijkstra's search. The bits of floats that are not negative sort as the floats do.
        let mut reached_by: FxHashMap<usize, usize> = FxHashMap::default();
        let mut open = BinaryHeap::from([Reverse((0, start, ends[&start][0]))]);
        while let Some(Reverse((length_bits, mut here, by))) = open.pop().filter(|_| reached_by.len() < MOST_VISITS) {
            if reached_by.contains_key(&here) {
                continue;
            }
            reached_by.insert(here, by);
            if here != start && loose.contains(&here) {
                while here != start {
                    bridges.push(reached_by[&here]);
                    here = mesh.other_end(reached_by[&here], here);
                }
                break;
            }
            for &side in faint.get(&here).into_iter().flatten() {
                let next = mesh.other_end(side, here);
                let length = f32::from_bits(length_bits) + (mesh.positions[next] - mesh.positions[here]).norm();
                if length < LONGEST && !creases.contains(&side) && (loose.contains(&next) || !ends.contains_key(&next))
                {
                    open.push(Reverse((length.to_bits(), next, side)));
                }
            }
        }
    }
    creases.extend(bridges);
}

/// On a coarse round form, some facets fold sharply by chance. Those make ridges that lead nowhere.
pub fn without_spurs(mesh: &Mesh, outline: &Outline, mut creases: FxHashSet<usize>) -> FxHashSet<usize> {
    /// About 100°. A blade's edge is meant, wherever it ends.
    const KEEN_COSINE: f32 = -0.17;
    let may_go = |side: usize| {
        let Some(twin) = mesh.adjacency.twin(side) else { return false };
        let [own, other] = [side / 3, twin / 3];
        let normal = outline.face_normals[own];
        let is_ridge = normal.dot(&(mesh.centroid(other) - mesh.centroid(own))) < 0.0;
        let is_coarse = [own, other].iter().any(|&triangle| outline.meshings[triangle] == Meshing::Coarse);
        is_coarse && is_ridge && normal.dot(&outline.face_normals[other]) > KEEN_COSINE
    };
    if mesh.crease_angle > USUAL_CREASE_ANGLE || !creases.iter().any(|&side| may_go(side)) {
        return creases;
    }
    let mut sides_at = sides_at(mesh, creases.iter().copied().chain(boundaries(outline)));
    let mut open: Vec<usize> = sides_at.keys().copied().collect();
    while let Some(position) = open.pop() {
        if let [side] = sides_at[&position][..]
            && may_go(side)
        {
            creases.remove(&side);
            for end in mesh.ends(side) {
                sides_at.entry(end).or_default().retain(|&other| other != side);
                open.push(end);
            }
        }
    }
    creases
}
