//! The edges at which the surface folds sharply.

mod corners;
mod loose_ends;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::mesh::analysis::cut_mesh::SPLIT_COSINE;
use crate::mesh::analysis::networks::Network;
use crate::mesh::analysis::outline::{Meshing, Outline};
use crate::mesh::{Mesh, USUAL_CREASE_ANGLE, crease_cosine};

/// A scan is full of sharp edges that join up to less than this.
const SHORTEST_SCULPTED: f32 = 0.1;
/// Where the file shades an edge smoothly it means a round form, unless the edge folds by this many degrees.
const SMOOTHED_FOLD: f32 = 76.0;
/// A crease is followed for as long as its fold is this share of the angle that starts one.
const FADING: f32 = 0.3;
/// With this share, it is followed round a bend too, and across the facets of a coarse form. About 35°.
const BOLD: f32 = 0.8;
const BENDING_COSINE: f32 = 0.82;
/// Beside a face this wide, in radii, it is followed past other creases too, since a gap would be plain to see.
const BROAD_FACE: f32 = 0.25;
/// About 20°.
const STRAIGHT_ON_COSINE: f32 = 0.94;

#[derive(Debug)]
pub struct Creases {
    /// The lower side of each edge, in order.
    pub sides: Vec<u32>,
}

impl Creases {
    pub(super) fn new(mesh: &Mesh, tidy: bool) -> Self {
        let outline = mesh.outline();
        let mut sides: Vec<u32> = if tidy {
            let mut creases = FxHashSet::from_iter(meant(mesh, &outline));
            if !creases.is_empty() {
                let faint = sides_at(mesh, folding_by(&outline, FADING * (180.0 - mesh.crease_angle)));
                follow(mesh, &outline, &faint, &mut creases);
                loose_ends::bridge(mesh, &outline, &faint, &mut creases);
            }
            let mut creases = loose_ends::without_spurs(mesh, &outline, creases);
            if mesh.crease_angle >= USUAL_CREASE_ANGLE {
                creases.extend(corners::edges_from(mesh, &outline));
            }
            creases.into_iter().map(|side| side as u32).collect()
        } else {
            folding_by(&outline, 180.0 - mesh.crease_angle).map(|side| side as u32).collect()
        };
        sides.sort_unstable();
        Self { sides }
    }

    pub fn has(&self, lower_side: usize) -> bool {
        self.sides.binary_search(&(lower_side as u32)).is_ok()
    }
}

/// By position.
type SidesAt = FxHashMap<usize, Vec<usize>>;

fn sides_at(mesh: &Mesh, sides: impl Iterator<Item = usize>) -> SidesAt {
    let mut sides_at = SidesAt::default();
    for side in sides {
        mesh.ends(side).into_iter().for_each(|end| sides_at.entry(end).or_default().push(side));
    }
    sides_at
}

/// The sides that fold by at least this much, the sharpest first.
fn folding_by(outline: &Outline, degrees: f32) -> impl ExactSizeIterator<Item = usize> + Clone {
    let cosine = crease_cosine(180.0 - degrees);
    outline.folds[..outline.folds.partition_point(|fold| fold.cosine <= cosine)].iter().map(|fold| fold.side as usize)
}

/// The sharp edges that are neither noise nor facets of a round form.
fn meant(mesh: &Mesh, outline: &Outline) -> Vec<usize> {
    let beyond_doubt = folding_by(outline, SMOOTHED_FOLD).len();
    // Whoever raises the crease angle wants the facets.
    let wants_facets = mesh.crease_angle > USUAL_CREASE_ANGLE;
    let is_split =
        |side: usize| mesh.adjacency.twin(side).is_some_and(|twin| mesh.split_cosine(side, twin) < SPLIT_COSINE);
    let sharp: Vec<usize> = folding_by(outline, 180.0 - mesh.crease_angle)
        .enumerate()
        .filter(|&(rank, side)| rank < beyond_doubt || wants_facets || is_split(side))
        .map(|(_, side)| side)
        .collect();
    let networks = mesh.networks(sharp.iter().copied());
    let is_noise = |side: usize, network: &Network| {
        outline.is_sculpted(side / 3) && (network.length < SHORTEST_SCULPTED || network.is_ragged())
    };
    let mut sides: Vec<usize> = sharp
        .into_iter()
        .zip(&networks)
        .filter(|&(side, network)| !is_noise(side, network))
        .map(|(side, _)| side)
        .collect();
    if mesh.crease_angle >= USUAL_CREASE_ANGLE {
        // The file's own normals may mark gentler creases, such as a shallow chamfer.
        sides.extend(folding_by(outline, 1.0).filter(|&side| outline.cut_mesh.is_cut[side]));
    }
    sides
}

/// Adds the edges along which a crease flattens out.
fn follow(mesh: &Mesh, outline: &Outline, faint: &SidesAt, creases: &mut FxHashSet<usize>) {
    let mut open = Vec::from_iter(creases.iter().copied());
    open.sort_unstable();
    let bold: FxHashSet<usize> = folding_by(outline, BOLD * (180.0 - mesh.crease_angle))
        .filter(|&side| !outline.is_sculpted(side / 3))
        .collect();
    let heading =
        |side: usize, from: usize| (mesh.positions[mesh.other_end(side, from)] - mesh.positions[from]).normalize();
    let is_broad = |side: usize| {
        let [from, to] = mesh.ends(side).map(|end| mesh.positions[end]);
        let mut faces = [Some(side), mesh.adjacency.twin(side)].into_iter().flatten();
        faces.any(|side| 2.0 * mesh.triangle_area(side / 3) > BROAD_FACE * (to - from).norm())
    };
    while let Some(side) = open.pop() {
        for end in mesh.ends(side) {
            let here = faint.get(&end).map_or(&[][..], Vec::as_slice);
            let is_loose_end = here.iter().filter(|other| creases.contains(other)).count() == 1;
            let goes_on = |&next: &usize| {
                let cosine = -heading(next, end).dot(&heading(side, end));
                let is_bold = bold.contains(&next) && cosine > BENDING_COSINE;
                is_bold || outline.meshings[next / 3] != Meshing::Coarse && cosine > STRAIGHT_ON_COSINE
            };
            let is_in_line = |&next: &usize| -heading(next, end).dot(&heading(side, end)) > BENDING_COSINE;
            let mut faint_here = here.iter().copied().filter(|other| !creases.contains(other));
            let next = faint_here.find(|next| is_loose_end && goes_on(next) || is_broad(*next) && is_in_line(next));
            if let Some(next) = next {
                creases.insert(next);
                open.push(next);
            }
        }
    }
}
