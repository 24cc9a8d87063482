//! A calm direction for every triangle.
//!
//! A direction d with e across it is held as the tensor ddᵀ − eeᵀ. In a tangent plane that is the complex number at
//! twice the angle, so opposite directions are the same; but it needs no carrying from one frame to the next.

use nalgebra::Vector6;
use rayon::prelude::*;

use super::curvature;
use crate::geometry::{Vector, area_normal, tangents, unit};
use crate::mesh::Mesh;
use crate::mesh::analysis::cut_mesh::CutMesh;
use crate::mesh::analysis::diffusion::diffuse;
use crate::mesh::flat_regions::FlatRegions;

/// Limbs and vessels this thin keep their own direction, however far the rest is smoothed.
const THIN_RADIUS: f32 = 0.025;
/// No curvature counts for more than that of a cylinder of radius 1/CAP.
const CAP: f32 = 12.0;
/// About a third of a degree, in radians.
const FLATNESS: f32 = 6.3e-3;
/// The area of a flat face that reads as a panel, and its least width along the strokes.
const PANEL_AREA: f32 = 0.03;
const PANEL_WIDTH: f32 = 0.2;
const SMALLEST_PLANE: f32 = 0.004;

type Tensor = Vector6<f32>;

pub struct Field {
    pub directions: Vec<Vector>,
    /// Of each triangle, a little smoothed.
    pub normals: Vec<Vector>,
    /// The flat faces, largest first, as lists of triangles.
    pub planes: Vec<Vec<u32>>,
}

fn products(a: Vector) -> Tensor {
    Tensor::new(a.x * a.x, a.y * a.y, a.z * a.z, a.x * a.y, a.y * a.z, a.z * a.x)
}

fn tensor(direction: Vector, normal: Vector, strength: f32) -> Tensor {
    (products(direction) - products(normal.cross(&direction))) * strength
}

/// The tensor's direction in the plane of `normal`, as long as it is strong.
fn direction_in(t: &Tensor, normal: Vector) -> Vector {
    let [east, north] = tangents(normal);
    let times = |a: Vector| {
        Vector::new(
            t[0] * a.x + t[3] * a.y + t[5] * a.z,
            t[3] * a.x + t[1] * a.y + t[4] * a.z,
            t[5] * a.x + t[4] * a.y + t[2] * a.z,
        )
    };
    let (real, imaginary) = ((east.dot(&times(east)) - north.dot(&times(north))) / 2.0, north.dot(&times(east)));
    let (sin, cos) = (imaginary.atan2(real) / 2.0).sin_cos();
    (east * cos + north * sin) * real.hypot(imaginary)
}

/// With nothing better to go by: across the coordinate axis that lies most nearly in the plane. Ties go round the
/// axes, so that no two neighbouring faces of a box agree.
fn or_by_axis(direction: Vector, normal: Vector, least: f32) -> Vector {
    let axis = (normal.abs() - Vector::ith((normal.iamax() + 2) % 3, 0.02)).imin();
    direction.try_normalize(least).unwrap_or_else(|| normal.cross(&Vector::ith(axis, 1.0)).normalize())
}

impl Field {
    pub fn new(mesh: &Mesh, cut_mesh: &CutMesh, radius: f32) -> Self {
        let near = diffuse(cut_mesh, measured(mesh, cut_mesh), THIN_RADIUS.min(radius));
        let far = diffuse(cut_mesh, near.clone(), radius);
        let is_thin = |near: &Tensor| ((near.norm() / CAP - 0.55) / 0.45).clamp(0.0, 1.0);
        let tensors: Vec<Tensor> = near.iter().zip(far).map(|(near, far)| far + near * is_thin(near).powi(2)).collect();
        let on_triangle =
            |triangle: usize| cut_mesh.corners(triangle).iter().map(|&node| tensors[node]).sum::<Tensor>() / 3.0;

        let node_normals = cut_mesh.smooth_normals(0.015);
        let normal_of = |triangle: usize| {
            unit(cut_mesh.corners(triangle).iter().map(|&node| node_normals[node]).sum()).unwrap_or_else(Vector::z)
        };
        let mut normals: Vec<Vector> = (0..cut_mesh.triangles.len()).into_par_iter().map(normal_of).collect();
        let direction_of = |(triangle, &normal)| or_by_axis(direction_in(&on_triangle(triangle), normal), normal, 1e-3);
        let mut directions: Vec<Vector> = normals.par_iter().enumerate().map(direction_of).collect();

        // Strokes run straight on a flat face: the way its curved neighbours agree on, if they do.
        let planes = find_planes(mesh, cut_mesh);
        for plane in &planes {
            let triangles = || plane.iter().map(|&triangle| triangle as usize);
            let area_normal: Vector = triangles().map(|t| area_normal(&mesh.positions, mesh.triangles[t])).sum();
            let normal = unit(area_normal).unwrap_or_else(Vector::z);
            let mean = triangles().map(|t| on_triangle(t) * mesh.triangle_area(t)).sum::<Tensor>()
                * (2.0 / area_normal.norm().max(1e-20));
            let (agreed, square) =
                (or_by_axis(direction_in(&mean, normal), normal, 0.02), or_by_axis(Vector::zeros(), normal, 1.0));
            let corners = triangles().flat_map(|triangle| mesh.triangles[triangle]);
            let along = corners.map(|corner| mesh.positions[corner as usize].coords.dot(&agreed));
            let width = along.clone().fold(f32::MIN, f32::max) - along.fold(f32::MAX, f32::min);
            // A panel looks wrong if it is hatched askew, so it takes the nearer of its two square directions.
            // A long facet of a tilted cylinder is no panel.
            let direction = match agreed.dot(&square).abs() {
                _ if area_normal.norm() / 2.0 < PANEL_AREA || width < PANEL_WIDTH => agreed,
                cosine if cosine > 0.5 => square,
                _ => normal.cross(&square),
            };
            triangles().for_each(|triangle| (directions[triangle], normals[triangle]) = (direction, normal));
        }
        Self { directions, normals, planes }
    }
}

/// Each node's own tensor.
fn measured(mesh: &Mesh, cut_mesh: &CutMesh) -> Vec<Tensor> {
    let rim = cut_mesh.rim();
    let fitted = |node: usize| match curvature::at_node(cut_mesh, node).filter(|_| !rim[node]) {
        Some(found) => tensor(found.direction, cut_mesh.normals[node], (found.major - found.minor).abs().min(CAP)),
        None => Tensor::zeros(),
    };
    let mut tensors: Vec<Tensor> = (0..rim.len()).into_par_iter().with_min_len(1024).map(fitted).collect();
    // A machined cylinder may have no node but on its rims. The folds between its facets then tell which way it curves.
    for (side, twin) in mesh.adjacency.inner_edges().filter(|&(side, _)| !cut_mesh.is_cut[side]) {
        let ends = [0, 1].map(|step| cut_mesh.corners(side / 3)[(side + step) % 3]);
        if ends.iter().all(|&node| rim[node]) {
            let [a, b] = [side, twin].map(|side| mesh.face_normal(side / 3).unwrap_or_default());
            let edge = cut_mesh.places[ends[1]] - cut_mesh.places[ends[0]];
            for node in ends {
                let Some(across) = unit(edge.cross(&cut_mesh.normals[node])) else { continue };
                let bend = a.cross(&b).norm() * edge.norm() / (2.0 * cut_mesh.areas[node]).max(1e-12);
                tensors[node] += tensor(across, cut_mesh.normals[node], bend.min(CAP));
            }
        }
    }
    tensors
}

/// One facet of a coarse curve is flat too, but small or narrow for the border along which it bends.
fn find_planes(mesh: &Mesh, cut_mesh: &CutMesh) -> Vec<Vec<u32>> {
    let normals: Vec<_> = (0..mesh.triangles.len()).map(|triangle| mesh.face_normal(triangle)).collect();
    let regions = FlatRegions::new(&normals, FLATNESS, |side| cut_mesh.neighbour(mesh, side));
    let bends = |&side: &usize| {
        let other = cut_mesh.neighbour(mesh, side).filter(|&other| normals[other].is_some());
        other.is_some_and(|other| regions.of_triangle[other] != regions.of_triangle[side / 3])
    };
    let length = |side: usize| {
        let [a, b] = mesh.ends(side);
        (mesh.positions[a] - mesh.positions[b]).norm()
    };
    let mut planes = Vec::new();
    for region in regions.iter().filter(|region| normals[region[0] as usize].is_some()) {
        let triangles = region.iter().map(|&triangle| triangle as usize);
        let area: f32 = triangles.clone().map(|triangle| mesh.triangle_area(triangle)).sum();
        let soft_border: f32 =
            triangles.flat_map(|triangle| 3 * triangle..3 * triangle + 3).filter(bends).map(length).sum();
        if soft_border == 0.0 || (area > SMALLEST_PLANE && region.len() > 4 && area > 0.03 * soft_border) {
            planes.push((area, region.to_vec()));
        }
    }
    planes.sort_by(|a, b| b.0.total_cmp(&a.0));
    planes.into_iter().map(|(_, triangles)| triangles).collect()
}
