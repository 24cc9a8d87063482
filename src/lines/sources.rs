//! The curves on the mesh that may become lines, from one eye.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{LineSettings, Sight, contours};
use crate::mesh::analysis::curve::{Curve, Segment, chain};
use crate::mesh::analysis::cut_outs::CutOut;
use crate::mesh::analysis::outline::Outline;

/// Where two lines coincide, the one that comes first here is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LineKind {
    Silhouette,
    Boundary,
    Crease,
    Intersection,
    Border,
    Ridge,
    Painted,
    Suggestive,
}

/// How a curve was come by, which decides how far it can be trusted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// It is where the model's maker put it, unless that surface is sculpted.
    Placed,
    /// It runs along the facets of a form that is meant to be round.
    Facets,
    /// It runs through the triangles, near where the mesh turns away.
    Contour,
    /// It was worked out from samples, and is a little noisy.
    Measured,
}

pub struct Source {
    pub kind: LineKind,
    pub origin: Origin,
    pub curve: Curve,
    /// It stays put whatever the view, so it may lie on faces that are not drawn from here.
    pub is_fixed: bool,
}

pub fn gather(sight: &Sight, settings: &LineSettings) -> Vec<Source> {
    let mesh = sight.mesh;
    let outline = mesh.outline();
    let mut sources = Vec::new();
    let mut add = |kind, origin, is_fixed, curves: Vec<Curve>| {
        sources.extend(curves.into_iter().map(|curve| Source { kind, origin, curve, is_fixed }));
    };

    let creases = mesh.creases(settings.tidy);
    let turning = if settings.silhouettes { turning_sides(sight, &outline) } else { Vec::new() };
    let is_sharp = |&side: &usize| outline.cut_mesh.is_cut[side] || creases.has(side);
    let (sharp, round): (Vec<usize>, Vec<usize>) = turning.iter().copied().partition(is_sharp);
    add(LineKind::Silhouette, Origin::Placed, false, along(sight, sharp));
    add(LineKind::Silhouette, Origin::Facets, false, along(sight, round));
    if settings.silhouettes && settings.smooth {
        add(LineKind::Silhouette, Origin::Contour, false, contours::silhouettes(sight, &outline));
    }
    if settings.boundaries {
        let mut sides: Vec<usize> = outline.boundaries.iter().map(|&side| side as usize).collect();
        sides.retain(|side| sight.draws(side / 3));
        sides.dedup_by_key(|side| mesh.edge_of(*side));
        add(LineKind::Boundary, Origin::Placed, false, along(sight, sides));
        add(LineKind::Boundary, Origin::Measured, true, mesh.rims().to_vec());
    }
    if settings.creases {
        let sides = creases.sides.iter().map(|&side| side as usize).filter(|side| turning.binary_search(side).is_err());
        add(LineKind::Crease, Origin::Placed, false, along(sight, sides.collect()));
    }
    if settings.intersections {
        add(LineKind::Intersection, Origin::Placed, true, Arc::unwrap_or_clone(mesh.intersections()));
    }
    if settings.borders {
        add(LineKind::Border, Origin::Placed, true, Arc::unwrap_or_clone(mesh.borders()));
    }
    if settings.ridges {
        let relief = mesh.relief();
        // A drawing with no suggestive contours has tone instead, and wants only the firm grooves of a sculpture.
        const FIRM: f32 = 1.15;
        let is_wanted = |curve: &&Curve| settings.suggestive > 0.0 || curve.integral(|weight| weight - FIRM) > 0.0;
        add(
            LineKind::Ridge,
            Origin::Measured,
            true,
            relief.built.iter().chain(relief.sculpted.iter().filter(is_wanted)).cloned().collect(),
        );
    }
    if settings.painted {
        add(LineKind::Painted, Origin::Measured, true, mesh.paint().curves.clone());
    }
    if settings.suggestive > 0.0 {
        add(LineKind::Suggestive, Origin::Measured, true, contours::suggestive(sight, &outline, settings.suggestive));
    }
    sources
}

/// The lower sides of the edges between a face that is turned to the eye and one that is not, in order.
fn turning_sides(sight: &Sight, outline: &Outline) -> Vec<usize> {
    /// A face seen exactly edge on counts as turned away, whatever the rounding.
    const EDGE_ON_SINE: f32 = 1e-5;
    const LEAST_FOR_A_THREAD: usize = 1 << 14;
    let mesh = sight.mesh;
    let faces_the_eye = |triangle: usize| {
        let normal = outline.face_normals[triangle];
        let corner = mesh.positions[mesh.triangles[triangle][0] as usize];
        (normal.norm_squared() > 0.0).then(|| normal.dot(&sight.view.to_eye(corner)) > EDGE_ON_SINE)
    };
    let facings: Vec<Option<bool>> =
        (0..mesh.triangles.len()).into_par_iter().with_min_len(LEAST_FOR_A_THREAD).map(faces_the_eye).collect();
    let turns = |&side: &usize| {
        let twin = mesh.adjacency.twin(side).filter(|&twin| twin > side);
        twin.and_then(|twin| facings[side / 3].zip(facings[twin / 3])).is_some_and(|(own, other)| own != other)
    };
    (0..3 * mesh.triangles.len()).into_par_iter().with_min_len(LEAST_FOR_A_THREAD).filter(turns).collect()
}

/// Joins those of the sides that are drawn, without the stretches that a texture cuts away.
fn along(sight: &Sight, sides: Vec<usize>) -> Vec<Curve> {
    let (mesh, mut seen) = (sight.mesh, FxHashSet::default());
    let is_new = |&side: &usize| likeness(sight, side).is_none_or(|likeness| seen.insert(likeness));
    let drawn_side =
        |side: usize| [Some(side), mesh.adjacency.twin(side)].into_iter().flatten().find(|side| sight.draws(side / 3));
    let segments_of = |side: usize| {
        let cut_out = CutOut::of(mesh, side / 3);
        let whole = cut_out.is_none().then(|| mesh.ends(side).map(|end| mesh.positions[end]));
        let kept = cut_out.map(|cut_out| cut_out.kept_of_side(side % 3)).unwrap_or_default();
        whole.into_iter().chain(kept).map(move |ends| Segment::between(side / 3, ends))
    };
    chain(&sides.into_iter().filter_map(drawn_side).filter(is_new).flat_map(segments_of).collect::<Vec<_>>())
}

/// The same for long sides that no eye could tell apart. Rounding in a file of slivers makes thousands of those, and
/// each would cost rays along its whole length.
fn likeness(sight: &Sight, side: usize) -> Option<[[i32; 3]; 2]> {
    /// In points.
    const SHORTEST: f32 = 30.0;
    const ALIKE: f32 = 0.1;
    /// In radii.
    const ALIKE_IN_DEPTH: f32 = 0.001;
    let ends = sight.mesh.ends(side).map(|end| sight.view.place(sight.mesh.positions[end]));
    if ends.iter().any(|end| -end.z <= sight.view.near) {
        return None;
    }
    let [a, b] = ends.map(|end| (sight.spot(end) / ALIKE).push(end.z / ALIKE_IN_DEPTH));
    ((a - b).xy().norm() * ALIKE > SHORTEST).then(|| {
        let [a, b] = [a, b].map(|end| end.map(|place| place.round() as i32).into());
        [Ord::min(a, b), Ord::max(a, b)]
    })
}
