//! The detectors of the mesh: each proposes the curves on the mesh that may become lines of one kind, from one eye.
//!
//! Whether a curve is drawn is left to the selection.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::faces::Faces;
use super::{LineSettings, MeshView, contours};
use crate::mesh::analysis::curve::{Curve, CurvePoint, Segment, chain, key_of};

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

/// What one detector proposes.
pub struct Candidates {
    pub kind: LineKind,
    pub origin: Origin,
    pub curves: Arc<Vec<Curve>>,
    /// They stay put whatever the view, so they may lie on faces that are not drawn from here.
    pub are_fixed: bool,
}

pub fn gather(seen: &MeshView, faces: &Faces, settings: &LineSettings) -> Vec<Candidates> {
    let mesh = seen.mesh;
    let (outline, creases) = (mesh.outline(), mesh.creases(settings.tidy));
    let moving = |kind, origin, curves| Candidates { kind, origin, curves: Arc::new(curves), are_fixed: false };
    let fixed = |kind, origin, curves| Candidates { kind, origin, curves, are_fixed: true };
    let along = |kind, origin, sides| moving(kind, origin, along(seen, faces, sides, origin));
    let turns = |side: usize| mesh.adjacency.twin(side).is_some_and(|twin| faces.are_opposed(side / 3, twin / 3));

    let of_facets = || {
        let (mut sharp, mut round) = (Vec::new(), Vec::new());
        for triangle in faces.in_front() {
            for side in 3 * triangle..3 * triangle + 3 {
                let Some(twin) = mesh.adjacency.twin(side).filter(|twin| faces.are_opposed(triangle, twin / 3)) else {
                    continue;
                };
                let is_sharp = outline.cut_mesh.is_cut[side] || creases.has(side.min(twin));
                if is_sharp { &mut sharp } else { &mut round }.push(side);
            }
        }
        [along(LineKind::Silhouette, Origin::Placed, sharp), along(LineKind::Silhouette, Origin::Facets, round)]
    };
    let of_boundaries = || {
        let sides = outline.boundaries.iter().map(|&side| side as usize);
        let mut sides: Vec<usize> =
            sides.filter(|side| faces.is_searched(side / 3) && faces.is_drawn(side / 3)).collect();
        sides.dedup_by_key(|side| mesh.edge_of(*side));
        along(LineKind::Boundary, Origin::Placed, sides)
    };
    let of_creases = || {
        let sides = creases.sides.iter().map(|&side| side as usize).filter(|side| faces.is_searched(side / 3));
        along(LineKind::Crease, Origin::Placed, sides.filter(|&side| !(settings.silhouettes && turns(side))).collect())
    };
    let of_contours = || moving(LineKind::Silhouette, Origin::Contour, contours::silhouettes(seen, faces, &outline));
    let ((facets, creases), (boundaries, contours)) = rayon::join(
        || rayon::join(|| settings.silhouettes.then(of_facets), || settings.creases.then(of_creases)),
        || {
            rayon::join(
                || settings.boundaries.then(of_boundaries),
                || (settings.silhouettes && settings.smooth).then(of_contours),
            )
        },
    );
    let mut groups: Vec<Candidates> =
        facets.into_iter().flatten().chain([boundaries, creases, contours].into_iter().flatten()).collect();
    groups.extend(settings.boundaries.then(|| fixed(LineKind::Boundary, Origin::Measured, mesh.rims())));
    groups.extend(settings.intersections.then(|| fixed(LineKind::Intersection, Origin::Placed, mesh.intersections())));
    groups.extend(settings.borders.then(|| fixed(LineKind::Border, Origin::Placed, mesh.borders())));
    groups.extend(settings.ridges.then(|| fixed(LineKind::Ridge, Origin::Measured, mesh.fillets())));
    if settings.painted {
        groups.push(fixed(LineKind::Border, Origin::Measured, Arc::new(mesh.paint().joints.clone())));
    }
    groups
}

/// Joins those of the sides that are drawn, without the stretches that a texture cuts away.
fn along(seen: &MeshView, faces: &Faces, sides: Vec<usize>, origin: Origin) -> Vec<Curve> {
    let (mesh, cut_sides) = (seen.mesh, seen.mesh.cut_sides());
    let (mut known, mut segments) = (FxHashSet::default(), Vec::with_capacity(sides.len()));
    for side in sides {
        let twin = mesh.adjacency.twin(side).unwrap_or(side);
        let (side, twin) = if faces.is_drawn(side / 3) { (side, twin) } else { (twin, side) };
        // An edge is hidden if either of its faces is.
        let may_show = faces.is_drawn(side / 3) && faces.is_searched(side / 3) && faces.is_searched(twin / 3);
        if !may_show || likeness(seen, side, origin).is_some_and(|likeness| !known.insert(likeness)) {
            continue;
        }
        let ([from, to], triangles) = (mesh.ends(side), [(side / 3) as u32, (twin / 3) as u32]);
        let end = |share: f32| {
            let position = mesh.positions[from].lerp(&mesh.positions[to], share);
            let key = if share == 0.0 {
                from as u64
            } else if share == 1.0 {
                to as u64
            } else {
                key_of((side, share.to_bits()))
            };
            (key, CurvePoint { position, triangles })
        };
        for &[first, last] in cut_sides.get(&(side as u32)).map_or(&[[0.0, 1.0]][..], Vec::as_slice) {
            let (first, last) = (end(first), end(last));
            segments.push(Segment { keys: [first.0, last.0], points: [first.1, last.1] });
        }
    }
    chain(&segments)
}

/// The same for long sides that no eye could tell apart. Rounding in a file of slivers makes thousands of those, and
/// each would be tested along its whole length.
fn likeness(seen: &MeshView, side: usize, origin: Origin) -> Option<[[i32; 4]; 2]> {
    /// In points.
    const SHORTEST: f32 = 30.0;
    const ALIKE_ACROSS: f32 = 0.1;
    // In points and in radii. A sharp edge has corners, and may have a twin on the back of a thin plate.
    let (alike_along, alike_in_depth) = if origin == Origin::Facets { (1.5, 0.02) } else { (ALIKE_ACROSS, 0.001) };
    let [from, to] = seen.mesh.ends(side);
    let ends = [seen.place(seen.mesh.positions[from]), seen.place(seen.mesh.positions[to])];
    let shortest = SHORTEST * seen.point_size(-ends[0].z.max(ends[1].z));
    if (ends[1] - ends[0]).norm_squared() < shortest * shortest || ends.iter().any(|end| -end.z <= seen.view.near) {
        return None;
    }
    let spots = ends.map(|end| seen.spot(end));
    let step = Some(spots[1] - spots[0]).filter(|step| step.norm() > SHORTEST)?;
    // Each end is placed by its larger coordinate, and by where the line crosses a rounded value of that.
    let (major, minor) = (step.iamax(), 1 - step.iamax());
    let [a, b] = [0, 1].map(|k| {
        let along = (spots[k][major] / alike_along).round();
        let across = spots[k][minor] + (along * alike_along - spots[k][major]) * step[minor] / step[major];
        [major as f32, along, across / ALIKE_ACROSS, ends[k].z / alike_in_depth]
            .map(|part| (part + 0.5f32.copysign(part)) as i32)
    });
    Some([Ord::min(a, b), Ord::max(a, b)])
}
