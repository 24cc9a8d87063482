//! Normals for the corners that a file gives none. They stay apart across creases, and keep flat faces flat.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::planes::Planes;
use crate::asset::{Corner, Soup};
use crate::geometry::{Point, Triangle, Vector, area_normal, unit};
use crate::mesh::adjacency::Adjacency;
use crate::mesh::surface::crease_cosine;

/// A flat face counts for so much more than its area that what rounds it off meets it with no visible step.
const FLAT_FACE_WEIGHT: f32 = 1000.0;

/// What the file says about the edge between two triangles.
#[derive(Clone, Copy, PartialEq)]
pub enum Joint {
    /// A polygon's diagonal.
    Smooth,
    Sharp,
    ByAngle,
}

/// Empty if the file gives every normal.
#[derive(Default)]
pub struct Normals {
    of_corner: Vec<u32>,
    list: Vec<Vector>,
}

impl Normals {
    /// Faces that meet at `crease_angle` degrees or less do not share normals.
    pub fn new(
        positions: &[Point],
        triangles: &[Triangle],
        adjacency: &Adjacency,
        crease_angle: f32,
        keeps_faces_flat: bool,
        joint: impl Fn(usize, usize) -> Joint + Sync,
    ) -> Self {
        let area_normals: Vec<Vector> =
            triangles.par_iter().map(|&triangle| area_normal(positions, triangle)).collect();
        let is_smooth = smooth_sides(triangles, adjacency, &area_normals, crease_angle, joint);
        let smooth_neighbour =
            |side: usize| adjacency.twin(side).filter(|&twin| is_smooth[side.min(twin)]).map(|twin| twin / 3);
        // A fan is a run of corners round a vertex that no crease interrupts.
        let (fans, planes) =
            rayon::join(|| adjacency.fans(|side| is_smooth[side]), || Planes::new(&area_normals, smooth_neighbour));
        let plane_of = |corner: usize| planes.of_triangle[corner / 3] as usize;

        // Each plane counts once in a fan, by its whole area, however it was cut into triangles.
        let mut list = vec![Vector::zeros(); fans.count];
        for (corner, &fan) in fans.of.iter().enumerate() {
            let plane = &planes.list[plane_of(corner)];
            if smooth_neighbour(corner).is_none_or(|next| plane_of(3 * next) != plane_of(corner)) {
                list[fan as usize] += plane.area_normal * if plane.is_flat_face { FLAT_FACE_WEIGHT } else { 1.0 };
            }
        }
        // A vertex in the middle of a plane has met no border.
        for (corner, &fan) in fans.of.iter().enumerate() {
            if list[fan as usize] == Vector::zeros() {
                list[fan as usize] = planes.list[plane_of(corner)].area_normal;
            }
        }

        let mut of_corner = fans.of;
        if keeps_faces_flat {
            let mut flat_normals = FxHashMap::default();
            for corner in (0..of_corner.len()).filter(|&corner| planes.list[plane_of(corner)].is_flat_face) {
                of_corner[corner] = *flat_normals.entry(plane_of(corner)).or_insert_with(|| {
                    list.push(planes.list[plane_of(corner)].area_normal);
                    list.len() as u32 - 1
                });
            }
        }
        list.iter_mut().for_each(|normal| *normal = unit(*normal).unwrap_or_else(Vector::z));
        Self { of_corner, list }
    }

    pub fn at(&self, corner: usize) -> Vector {
        self.list[self.of_corner[corner] as usize]
    }
}

/// Makes each a unit vector, or zero if it is zero or not a number.
pub fn normalise_given(soup: &mut Soup) {
    soup.normals.par_iter_mut().with_min_len(4096).for_each(|normal| *normal = unit(*normal).unwrap_or_default());
}

/// After [`normalise_given`].
pub fn given_normal(soup: &Soup, corner: &Corner) -> Option<Vector> {
    soup.normals.get(corner.normal as usize).copied().filter(|normal| *normal != Vector::zeros())
}

/// For the lower side of each inner edge: normals are shared across it.
fn smooth_sides(
    triangles: &[Triangle],
    adjacency: &Adjacency,
    area_normals: &[Vector],
    crease_angle: f32,
    joint: impl Fn(usize, usize) -> Joint + Sync,
) -> Vec<bool> {
    let corners = triangles.as_flattened();
    let cosine = crease_cosine(crease_angle);
    let is_smooth = |a: usize, b: usize| match joint(a, b) {
        Joint::ByAngle => {
            let [a, b] = [a, b].map(|triangle| area_normals[triangle].cast::<f64>());
            a.dot(&b) > f64::from(cosine) * a.norm() * b.norm()
        }
        joint => joint == Joint::Smooth,
    };
    // A Möbius strip keeps one edge whose faces disagree.
    let joins = |side: usize| {
        adjacency
            .twin(side)
            .is_some_and(|twin| twin > side && corners[side] != corners[twin] && is_smooth(side / 3, twin / 3))
    };
    (0..corners.len()).into_par_iter().with_min_len(4096).map(joins).collect()
}
