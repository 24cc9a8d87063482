//! Texture coordinates whose u follows the form, so that a texture of level strokes hatches it (after Radman 2009).
//!
//! Principal curvature gives a direction at each node; diffusion makes a calm field of them; the surface is cut
//! into patches; and each patch is flattened along the field. Patches overlap, so strokes can be joined across a border.

mod align;
pub mod curvature;
mod field;
mod flatten;
mod patches;
mod sections;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::cut_mesh::{CutMesh, Cuts};
use crate::geometry::{Triangle, Vector, unit};
use crate::mesh::Mesh;
use crate::progress::Progress;
use align::Guest;
use flatten::Chart;

#[derive(Clone, Debug, PartialEq)]
pub struct Hatching {
    /// Over which the field was smoothed.
    pub radius: f32,
    /// The unit direction of the strokes on each triangle.
    pub directions: Vec<Vector>,
    pub vertices: Vec<HatchVertex>,
    /// In parallel with the model's.
    pub triangles: Vec<Triangle>,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct HatchVertex {
    /// In the triangle's own patch, in radii of the model.
    pub uv: [f32; 2],
    /// In the patch that overlaps it.
    pub other_uv: [f32; 2],
    /// That patch's share: a half on the border, and nothing a little way in.
    pub other_share: f32,
    /// The model's vertex.
    pub source: u32,
}

impl Hatching {
    pub fn new(mesh: &Mesh, radius: f32, progress: &Progress) -> Self {
        let cut_mesh = CutMesh::new(mesh, Cuts::ShadingAndFolds);
        progress.set(0.2);
        let field = field::Field::new(mesh, &cut_mesh, radius);
        progress.set(0.5);
        let patches = patches::Patches::new(mesh, &cut_mesh, &field);
        progress.set(0.65);
        let mut charts: Vec<Chart> = (0..patches.cores.len())
            .into_par_iter()
            .map(|patch| flatten::flatten(&cut_mesh, &field, &patches, patch))
            .collect();
        progress.set(0.9);
        let guests = find_guests(&patches.of_triangle, &charts);
        align::align(&mut charts, &patches.of_triangle, &guests);
        let (vertices, triangles) = assemble(mesh, &patches.of_triangle, &charts, &guests);
        let mut hatching = Self { radius, directions: field.directions.clone(), vertices, triangles };
        sections::apply(&mut hatching, mesh, &cut_mesh, &field);
        hatching
    }

    /// Unit, in each node's tangent plane; zero where it has none.
    pub fn directions_at_nodes(&self, cut_mesh: &CutMesh) -> Vec<Vector> {
        let mut sums = vec![Vector::zeros(); cut_mesh.places.len()];
        for (triangle, direction) in self.directions.iter().enumerate() {
            for node in cut_mesh.corners(triangle) {
                // Opposite directions count as the same.
                let sign = sums[node].dot(direction).signum();
                sums[node] += direction * sign;
            }
        }
        let in_plane = |(sum, normal): (Vector, &Vector)| unit(sum - normal * sum.dot(normal)).unwrap_or_default();
        sums.into_iter().zip(&cut_mesh.normals).map(in_plane).collect()
    }

    /// For one that was read from a file.
    pub fn fits(&self, mesh: &Mesh) -> bool {
        let source_of = |index: &u32| self.vertices.get(*index as usize).map(|vertex| vertex.source);
        self.directions.len() == mesh.triangles.len()
            && self.directions.iter().all(|direction| (direction.norm() - 1.0).abs() < 0.01)
            && self.vertices.iter().all(|vertex| (vertex.source as usize) < mesh.vertices.len())
            && self
                .vertices
                .iter()
                .all(|vertex| vertex.uv.iter().chain(&vertex.other_uv).all(|value| value.abs() < 1e4))
            && self.triangles.as_flattened().iter().map(source_of).eq(mesh
                .shaded_triangles
                .as_flattened()
                .iter()
                .copied()
                .map(Some))
    }
}

/// For each triangle, the chart other than its own that is most present on it.
fn find_guests(patch_of: &[u32], charts: &[Chart]) -> Vec<Option<Guest>> {
    let mut guests: Vec<Option<Guest>> = vec![None; patch_of.len()];
    for (patch, chart) in charts.iter().enumerate() {
        for (face, &triangle) in
            chart.triangles.iter().enumerate().filter(|&(_, &t)| patch_of[t as usize] as usize != patch)
        {
            let best = &mut guests[triangle as usize];
            if chart.presence_on(face) > best.map_or(0.0, |best| charts[best.patch].presence_on(best.face)) {
                *best = Some(Guest { patch, face });
            }
        }
    }
    guests
}

fn assemble(
    mesh: &Mesh,
    patch_of: &[u32],
    charts: &[Chart],
    guests: &[Option<Guest>],
) -> (Vec<HatchVertex>, Vec<Triangle>) {
    let (mut vertices, mut triangles) = (Vec::with_capacity(mesh.vertices.len() * 3 / 2), vec![[0; 3]; patch_of.len()]);
    let mut known: FxHashMap<[u32; 3], u32> = FxHashMap::default();
    for (patch, chart) in (0..).zip(charts) {
        known.clear();
        for (face, triangle) in
            chart.triangles.iter().map(|&t| t as usize).enumerate().filter(|&(_, t)| patch_of[t] == patch)
        {
            let guest = guests[triangle];
            triangles[triangle] = std::array::from_fn(|k| {
                let source = mesh.shaded_triangles[triangle][k];
                *known
                    .entry([source, chart.faces[face][k], guest.map_or(u32::MAX, |guest| guest.patch as u32)])
                    .or_insert_with(|| {
                        let own = chart.corner(face, k);
                        let other = guest.map(|guest| charts[guest.patch].corner(guest.face, k));
                        let (other_uv, other_share) =
                            other.map_or((own.uv, 0.0), |other| (other.uv, other.presence / 2.0));
                        vertices.push(HatchVertex {
                            uv: own.uv.into(),
                            other_uv: other_uv.into(),
                            other_share,
                            source,
                        });
                        vertices.len() as u32 - 1
                    })
            });
        }
    }
    (vertices, triangles)
}
