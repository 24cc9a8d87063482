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
    add(LineKind::Silhouette, Origin::Placed, false, along(sight, sharp, Origin::Placed));
    add(LineKind::Silhouette, Origin::Facets, false, along(sight, round, Origin::Facets));
    if settings.silhouettes && settings.smooth {
        add(LineKind::Silhouette, Origin::Contour, false, contours::silhouettes(sight, &outline));
    }
    if settings.boundaries {
        let mut sides: Vec<usize> = outline.boundaries.iter().map(|&side| side as usize).collect();
        sides.retain(|side| sight.draws(side / 3));
        sides.dedup_by_key(|side| mesh.edge_of(*side));
        add(LineKind::Boundary, Origin::Placed, false, along(sight, sides, Origin::Placed));
        add(LineKind::Boundary, Origin::Measured, true, mesh.rims().to_vec());
    }
    if settings.creases {
        let sides = creases.sides.iter().map(|&side| side as usize).filter(|side| turning.binary_search(side).is_err());
        add(LineKind::Crease, Origin::Placed, false, along(sight, sides.collect(), Origin::Placed));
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
        add(LineKind::Border, Origin::Measured, true, mesh.paint().joints.clone());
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
fn along(sight: &Sight, sides: Vec<usize>, origin: Origin) -> Vec<Curve> {
    let (mesh, mut seen) = (sight.mesh, FxHashSet::default());
    let is_new = |&side: &usize| likeness(sight, side, origin).is_none_or(|likeness| seen.insert(likeness));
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
fn likeness(sight: &Sight, side: usize, origin: Origin) -> Option<[[i32; 4]; 2]> {
    /// In points.
    const SHORTEST: f32 = 30.0;
    const ALIKE_ACROSS: f32 = 0.1;
    // In points and in radii. A sharp edge has corners, and may have a twin on the back of a thin plate.
    let (alike_along, alike_in_depth) = if origin == Origin::Facets { (1.5, 0.02) } else { (ALIKE_ACROSS, 0.001) };
    let ends = sight.mesh.ends(side).map(|end| sight.view.place(sight.mesh.positions[end]));
    if ends.iter().any(|end| -end.z <= sight.view.near) {
        return None;
    }
    let spots = ends.map(|end| sight.spot(end));
    let step = Some(spots[1] - spots[0]).filter(|step| step.norm() > SHORTEST)?;
    // Each end is placed by its larger coordinate, and by where the line crosses a rounded value of that.
    let (major, minor) = (step.iamax(), 1 - step.iamax());
    let [a, b] = [0, 1].map(|k| {
        let along = (spots[k][major] / alike_along).round();
        let across = spots[k][minor] + (along * alike_along - spots[k][major]) * step[minor] / step[major];
        [major as f32, along, across / ALIKE_ACROSS, ends[k].z / alike_in_depth].map(|part| part.round() as i32)
    });
    Some([Ord::min(a, b), Ord::max(a, b)])
}
