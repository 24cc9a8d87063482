//! The edges across which the colour jumps: between materials, and at seams in UVs or in vertex colours.

use rayon::prelude::*;

use crate::geometry::Vector;
use crate::mesh::Mesh;
use crate::mesh::adjacency::next_side;
use crate::mesh::analysis::curve::{Curve, Segment, chain};
use crate::mesh::analysis::palette::grey_of;
use crate::mesh::analysis::scatter::SurfacePoint;

/// Between two plain materials, which someone chose to make differ.
const LEAST_PLAIN_STEP: f32 = 0.02;
/// Between textures, which may not quite match where they should.
const LEAST_PAINTED_STEP: f32 = 0.13;
/// How far inside a triangle its colour is read, as a share of its height.
const INSET: f32 = 0.1;
/// In radii, for borders in textures and vertex colours.
const SHORTEST_PAINTED: f32 = 0.03;

/// Lightness, and two axes of hue that count for less. Distances between these are roughly as an eye sees them.
pub(super) fn perceived(colour: &Vector) -> Vector {
    const HUE_WEIGHT: f32 = 0.6;
    let grey = grey_of(colour);
    Vector::new(grey, HUE_WEIGHT * (colour.x - grey), HUE_WEIGHT * (colour.z - grey))
}

/// 1 from black to white.
pub fn colour_distance(a: &Vector, b: &Vector) -> f32 {
    perceived(&(a - b)).norm()
}

fn is_between_plain_materials(mesh: &Mesh, triangles: [usize; 2]) -> bool {
    let [a, b] = triangles.map(|triangle| mesh.material_at(triangle));
    !std::ptr::eq(a, b) && a.maps.base.is_none() && b.maps.base.is_none()
}

/// Whether the surface looks different at two points.
pub(super) fn is_a_border(mesh: &Mesh, points: [SurfacePoint; 2]) -> bool {
    let [a, b] = points.map(|point| mesh.material_at(point.triangle));
    let is_plain = is_between_plain_materials(mesh, points.map(|point| point.triangle));
    match points.map(|point| point.colour(mesh)) {
        _ if a.may_be_solid() != b.may_be_solid() => true,
        [Some(a), Some(b)] => colour_distance(&a, &b) > if is_plain { LEAST_PLAIN_STEP } else { LEAST_PAINTED_STEP },
        [a, b] => is_plain && a != b,
    }
}

pub fn find(mesh: &Mesh) -> Vec<Curve> {
    let shaded = mesh.shaded_triangles.as_flattened();
    let inside = |side: usize, along: f32| {
        let mut weights = [INSET; 3];
        weights[side % 3] = (1.0 - INSET) * (1.0 - along);
        weights[next_side(side) % 3] = (1.0 - INSET) * along;
        SurfacePoint::on(mesh, side / 3, weights)
    };
    let is_border = |&side: &usize| {
        let Some(twin) = mesh.adjacency.twin(side).filter(|&twin| twin > side) else { return false };
        let paint = |corner: usize| {
            let vertex = &mesh.vertices[shaded[corner] as usize];
            (vertex.uv, vertex.colour)
        };
        let is_seam = paint(side) != paint(next_side(twin))
            || paint(next_side(side)) != paint(twin)
            || !std::ptr::eq(mesh.material_at(side / 3), mesh.material_at(twin / 3));
        let differs = |along: &f32| is_a_border(mesh, [inside(side, *along), inside(twin, 1.0 - along)]);
        is_seam && [0.2, 0.5, 0.8].iter().all(differs)
    };
    let sides: Vec<usize> = (0..shaded.len()).into_par_iter().with_min_len(1 << 14).filter(is_border).collect();
    let lengths = mesh.networks(sides.iter().copied()).into_iter().map(|network| network.length);
    let is_meant = |&(side, length): &(usize, f32)| {
        let twin = mesh.adjacency.twin(side).unwrap_or(side);
        length >= SHORTEST_PAINTED || is_between_plain_materials(mesh, [side / 3, twin / 3])
    };
    let segment = |(side, _): (usize, f32)| Segment::between(side / 3, mesh.ends(side).map(|end| mesh.positions[end]));
    chain(&sides.iter().copied().zip(lengths).filter(is_meant).map(segment).collect::<Vec<_>>())
}
