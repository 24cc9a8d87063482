//! Normals with the small bumps taken out, so that bands of light make clean shapes on a scan.

use nalgebra::{Matrix2, Matrix3x2, Vector2, Vector6};
use rayon::prelude::*;

use super::cut_mesh::{CutMesh, Cuts};
use super::diffusion::diffuse;
use crate::geometry::{Vector, tangents, unit};
use crate::mesh::Mesh;
use crate::mesh::flat_regions::FlatRegions;

/// Between unit normals that count as one: about a degree, squared.
const FLATNESS: f32 = 3e-4;
/// In radians: they are the same, but for rounding.
const SAMENESS: f32 = 3e-5;

impl CutMesh {
    pub fn smooth_normals(&self, radius: f32) -> Vec<Vector> {
        let both = self.normals.iter().zip(&self.places).map(|(n, p)| Vector6::new(n.x, n.y, n.z, p.x, p.y, p.z));
        let means = diffuse(self, both.collect(), radius);
        let normal = |node: usize| self.at_its_own_place(node, &means, radius).unwrap_or(self.normals[node]);
        let mut normals: Vec<Vector> = (0..means.len()).into_par_iter().with_min_len(2048).map(normal).collect();
        // A flat face has no bumps to lose. Smoothing would only drag the bevel at its edge along its long triangles.
        for corners in (0..self.triangles.len()).map(|triangle| self.corners(triangle)) {
            let [a, b, c] = corners.map(|node| self.places[node]);
            let is_long = [b - a, c - b, a - c].iter().any(|side| side.norm_squared() > radius * radius);
            let is_flat = || {
                corners.iter().all(|&node| (self.normals[node] - self.normals[corners[0]]).norm_squared() < FLATNESS)
            };
            if is_long && is_flat() {
                corners.iter().for_each(|&node| normals[node] = self.normals[node]);
            }
        }
        normals
    }

    /// On an uneven mesh a mean is lopsided, so a mean normal belongs a little aside, at the mean place. That would make
    /// the edge of a shadow wobble. So it is carried back, along the slope that its neighbours' means have.
    fn at_its_own_place(&self, node: usize, means: &[Vector6<f32>], radius: f32) -> Option<Vector> {
        /// As a share of the radius. At a border, the mean is further off than a slope can be trusted.
        const FURTHEST: f32 = 0.5;
        /// Steadies the fit where the neighbours lie in a row.
        const DAMPING: f32 = 0.02;
        let parts = |mean: Vector6<f32>| (mean.xyz(), Vector::new(mean[3], mean[4], mean[5]));
        let (normal, place) = parts(means[node]);
        let [east, north] = tangents(unit(normal)?);
        let flat = |step: Vector| Vector2::new(step.dot(&east), step.dot(&north));
        let (mut spread, mut turning) = (Matrix2::zeros(), Matrix3x2::zeros());
        for (turn, step) in self.graph.of(node).map(|other| parts(means[other] - means[node])) {
            spread += flat(step) * flat(step).transpose();
            turning += turn * flat(step).transpose();
        }
        let slope =
            turning * (spread + Matrix2::identity() * DAMPING * spread.trace()).try_inverse().unwrap_or_default();
        unit(normal + slope * flat(self.places[node].coords - place).cap_magnitude(FURTHEST * radius))
    }
}

/// A normal for each of the mesh's vertices.
pub fn smooth_normals(mesh: &Mesh, radius: f32) -> Vec<Vector> {
    let cut_mesh = CutMesh::new(mesh, Cuts::Shading);
    let of_node = cut_mesh.smooth_normals(radius);
    let mut normals = vec![Vector::z(); mesh.vertices.len()];
    let fronts = mesh.shaded_triangles.iter().zip(0..);
    for (vertices, triangle) in fronts.chain(mesh.back_triangles.iter().zip(mesh.doubled_triangles())) {
        for (&vertex, node) in vertices.iter().zip(cut_mesh.corners(triangle)) {
            normals[vertex as usize] = of_node[node];
        }
    }
    for vertex in vertices_of_flat_faces(mesh, radius) {
        normals[vertex] = mesh.vertices[vertex].normal;
    }
    for (vertex, normal) in corners_of_broad_faces(mesh) {
        normals[vertex] = normal;
    }
    normals
}

/// The vertices that lie between one broad flat face and much smaller ones, each with that face's normal. A file that
/// averages its normals over a narrow bevel makes the whole face look like a cushion.
fn corners_of_broad_faces(mesh: &Mesh) -> Vec<(usize, Vector)> {
    /// In square radii, and as a multiple of the next largest face's.
    const LEAST_AREA: f32 = 0.01;
    const DOMINANCE: f32 = 3.0;
    let normals = Vec::from_iter((0..mesh.triangles.len()).map(|triangle| mesh.face_normal(triangle)));
    let regions = FlatRegions::new(&normals, FLATNESS.sqrt(), |side| Some(mesh.adjacency.twin(side)? / 3));
    // For each vertex: its largest face's first triangle and area, and the next area.
    let mut largest = vec![(0, 0.0, 0.0f32); mesh.vertices.len()];
    for region in regions.iter() {
        let area: f32 = region.iter().map(|&triangle| mesh.triangle_area(triangle as usize)).sum();
        for vertex in region.iter().flat_map(|&triangle| mesh.shaded_triangles[triangle as usize]) {
            let (first, most, next) = &mut largest[vertex as usize];
            if area > *most {
                (*first, *next, *most) = (region[0], *most, area);
            } else if *first != region[0] {
                *next = next.max(area);
            }
        }
    }
    let dominated = largest
        .into_iter()
        .enumerate()
        .filter(|(_, (_, most, next))| *most > LEAST_AREA.max(DOMINANCE * next) && *next > 0.0);
    let outward = |vertex: usize, normal: Vector| normal * normal.dot(&mesh.vertices[vertex].normal).signum();
    dominated.filter_map(|(vertex, (first, ..))| Some((vertex, outward(vertex, normals[first as usize]?)))).collect()
}

/// A small hole in a plate has no crease long enough to stop the smoothing, which would dent the plate all round it.
fn vertices_of_flat_faces(mesh: &Mesh, radius: f32) -> Vec<usize> {
    // One quad may be only a facet of a curve.
    const FEWEST_TRIANGLES: usize = 3;
    let even_normal = |corners: &[u32; 3]| {
        let [a, b, c] = corners.map(|vertex| mesh.vertices[vertex as usize].normal);
        ((b - a).norm_squared().max((c - a).norm_squared()) < SAMENESS * SAMENESS).then_some(a)
    };
    let normals = Vec::from_iter(mesh.shaded_triangles.iter().map(even_normal));
    let regions = FlatRegions::new(&normals, SAMENESS, |side| Some(mesh.adjacency.twin(side)? / 3));
    let area = |region: &[u32]| region.iter().map(|&triangle| mesh.triangle_area(triangle as usize)).sum::<f32>();
    let large = regions.iter().filter(|region| region.len() >= FEWEST_TRIANGLES && area(region) > radius * radius);
    large
        .flatten()
        .flat_map(|&triangle| mesh.shaded_triangles[triangle as usize])
        .map(|vertex| vertex as usize)
        .collect()
}
