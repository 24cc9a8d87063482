//! The lines that run along the mesh's own edges.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::chain::{Segment, chain};
use super::{LineKind, LineSettings, Stroke, StrokePoint, Viewpoint};
use crate::geometry::{Point, Vector};
use crate::mesh::analysis::cut_outs::CutOut;
use crate::mesh::analysis::outline::Outline;
use crate::mesh::{Mesh, USUAL_CREASE_ANGLE, crease_cosine};

/// A scan is full of sharp edges that join up to less than this.
const SHORTEST_CREASE: f32 = 0.1;
/// A crease is followed for as long as its fold is this share of the angle that starts one.
const FADING: f32 = 0.3;

/// The creases at one angle, as the lower side of each edge. They do not depend on the view.
pub struct Creases(FxHashSet<u32>);

impl Creases {
    pub fn new(mesh: &Mesh, settings: &LineSettings) -> Self {
        let outline = mesh.outline();
        let sides_within = |fold_degrees: f32| {
            let cosine = crease_cosine(180.0 - fold_degrees);
            outline.folds[..outline.folds.partition_point(|fold| fold.cosine <= cosine)]
                .iter()
                .map(|fold| fold.side as usize)
        };
        let sharp = sides_within(180.0 - settings.crease_angle);
        if !settings.tidy {
            return Self(sharp.map(|side| side as u32).collect());
        }
        let long = sharp.clone().zip(mesh.joined_lengths(sharp)).filter(|(_, length)| *length >= SHORTEST_CREASE);
        let mut open: Vec<usize> = long.map(|(side, _)| side).collect();
        if settings.crease_angle >= USUAL_CREASE_ANGLE {
            // The file's own normals may mark gentler creases, such as a shallow chamfer.
            open.extend(sides_within(1.0).filter(|&side| outline.cut_mesh.is_cut[side]));
        }
        let mut creases: FxHashSet<u32> = open.iter().map(|&side| side as u32).collect();
        if open.is_empty() || outline.is_coarse {
            return Self(creases);
        }

        let mut faint: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for side in sides_within(FADING * (180.0 - settings.crease_angle)) {
            mesh.ends(side).into_iter().for_each(|end| faint.entry(end).or_default().push(side));
        }
        let heading = |side: usize, from: usize| {
            (mesh.positions[mesh.ends(side).iter().sum::<usize>() - from] - mesh.positions[from]).normalize()
        };
        while let Some(side) = open.pop() {
            for end in mesh.ends(side) {
                // Only at a crease's loose end, and only straight on.
                let here = faint.remove(&end).unwrap_or_default();
                let is_loose = here.iter().filter(|&&other| creases.contains(&(other as u32))).count() == 1;
                if let Some(next) =
                    here.into_iter().find(|&next| is_loose && heading(next, end).dot(&heading(side, end)) < -0.94)
                {
                    creases.insert(next as u32);
                    open.push(next);
                }
            }
        }
        Self(creases)
    }
}

/// With `only_cuts`, silhouettes are taken only from edges that a smooth contour cannot cross.
pub fn strokes(viewpoint: &Viewpoint, outline: &Outline, creases: &Creases, only_cuts: bool) -> Vec<Stroke> {
    let Viewpoint { mesh, to_eye, .. } = *viewpoint;
    let is_silhouette = |side: usize| {
        let (Some(twin), true) = (mesh.adjacency.twin(side), !only_cuts || outline.cut_mesh.is_cut[side]) else {
            return false;
        };
        let to_eye = to_eye(mesh.positions[mesh.ends(side)[0]]);
        let [a, b] = [side, twin].map(|side| outline.face_normals[side / 3]);
        // A face seen exactly edge on counts as turned away, whatever the rounding.
        twin > side
            && (a.dot(&to_eye) > 1e-5) != (b.dot(&to_eye) > 1e-5)
            && a != Vector::zeros()
            && b != Vector::zeros()
    };
    let silhouettes: Vec<usize> = (0..outline.cut_mesh.is_cut.len())
        .into_par_iter()
        .with_min_len(1 << 15)
        .filter(|&side| is_silhouette(side))
        .collect();
    let mut inner: Vec<usize> =
        creases.0.iter().map(|&side| side as usize).filter(|side| silhouettes.binary_search(side).is_err()).collect();
    inner.sort_unstable();
    let boundaries = outline.boundaries.iter().map(|&side| side as usize).collect();

    let segment = |triangle: usize, ends: [Point; 2]| {
        let weight = outline.weight_on(triangle);
        let points = ends.map(|position| StrokePoint { position, normal: Vector::zeros(), weight, slack: 0.0 });
        Segment { keys: ends.map(key_of), points }
    };
    let segments_of_side = |side: usize| {
        let cut_out = CutOut::of(mesh, side / 3);
        let whole = cut_out.is_none().then(|| mesh.ends(side).map(|end| mesh.positions[end]));
        let kept = cut_out.map(|cut_out| cut_out.kept_of_side(side % 3)).unwrap_or_default();
        whole.into_iter().chain(kept).map(move |ends| segment(side / 3, ends))
    };
    let is_drawn = |&side: &usize| {
        viewpoint.draws(side / 3) || mesh.adjacency.twin(side).is_some_and(|twin| viewpoint.draws(twin / 3))
    };
    let kinds = [(LineKind::Silhouette, silhouettes), (LineKind::Boundary, boundaries), (LineKind::Crease, inner)];
    let rims = outline.rims.iter().filter(|piece| viewpoint.draws(piece.triangle));
    let rims = chain(LineKind::Boundary, &rims.map(|piece| segment(piece.triangle, piece.ends)).collect::<Vec<_>>());
    let along_sides = kinds.into_iter().flat_map(|(kind, sides)| {
        chain(kind, &sides.into_iter().filter(is_drawn).flat_map(segments_of_side).collect::<Vec<_>>())
    });
    along_sides.chain(rims).collect()
}

fn key_of(position: Point) -> u64 {
    FxBuildHasher.hash_one(position.coords.map(f32::to_bits))
}
