//! Chooses the triangles that strands grow on, and sorts them into batches that can be left out of a picture.

use std::ops::Range;

use crate::geometry::{Bounds, Point, Vector};
use crate::gpu::{Attribute, Buffer, Geometry};
use crate::mesh::analysis::scatter;
use crate::mesh::{Mesh, Vertex};
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::settings::fur::Roots;
use crate::passes::surface::buffers;

/// The most strands in a batch, and so the size of the one index buffer that draws any number.
pub const BATCH: usize = 512;
/// A coat is this many layers, each spread evenly, so that any first few make a thinner coat.
pub const LAYERS: usize = 8;
/// Of `a_surroundings` in `passes/root.vert`.
const SURROUNDINGS_LOCATION: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
pub struct RootKey {
    pub roots: Roots,
    pub count: u32,
    pub spare_eyes: bool,
}

/// The model's triangles, each repeated for as many strands as it carries.
pub struct RootSet {
    pub geometry: Geometry,
    pub batches: Vec<Batch>,
}

/// Strands of one material and layer that lie near one another.
#[derive(Clone)]
pub struct Batch {
    pub strands: Range<usize>,
    pub material: usize,
    pub layer: usize,
    pub centre: Point,
    pub radius: f32,
}

pub(super) fn choose(frame: &Frame, key: RootKey) -> DrawResult<RootSet> {
    let (gpu, mesh) = (frame.gpu(), frame.mesh);
    let eyes = if key.spare_eyes { scatter::glossy_details(mesh) } else { vec![false; mesh.submeshes.len()] };
    let bald = scatter::bald_submeshes(mesh, &eyes);
    let (picks, layers) = match key.roots {
        Roots::Area => (scatter::by_area(mesh, key.count as usize, &bald), LAYERS),
        Roots::Triangle => (scatter::every_triangle(mesh, &bald), 1),
    };
    let mut triangles = Vec::new();
    let mut batches = Vec::new();
    for (submesh, mut picks) in mesh.submeshes.iter().zip(picks) {
        if picks.len() > BATCH {
            picks.sort_by_cached_key(|&triangle| morton_code(mesh.centroid(triangle as usize)));
        }
        for layer in 0..layers {
            let picks: Vec<u32> = picks.iter().copied().skip(layer).step_by(layers).collect();
            for run in picks.chunks(BATCH) {
                let bounds = bounds_of(mesh, run);
                let (centre, radius) = (bounds.centre().cast().into(), bounds.size().norm() as f32 / 2.0);
                batches.push(Batch {
                    strands: triangles.len()..triangles.len() + run.len(),
                    material: submesh.material,
                    layer,
                    centre,
                    radius,
                });
                triangles.extend(run.iter().map(|&triangle| mesh.shaded_triangles[triangle as usize]));
            }
        }
    }
    let mut attributes = buffers::plain(frame)?.geometry.attributes().to_vec();
    attributes.push(Attribute::floats(SURROUNDINGS_LOCATION, Buffer::new(gpu, &surroundings(mesh, &eyes))?, 4));
    Ok(RootSet { geometry: Geometry::new(gpu, attributes, Some(Buffer::new(gpu, &triangles)?))?, batches })
}

/// For each vertex, `a_surroundings` of `passes/root.vert`.
fn surroundings(mesh: &Mesh, eyes: &[bool]) -> Vec<[f32; 4]> {
    let mut position_of = vec![0; mesh.vertices.len()];
    for (&vertex, &position) in mesh.shaded_triangles.as_flattened().iter().zip(mesh.triangles.as_flattened()) {
        position_of[vertex as usize] = position as usize;
    }
    let mut sums = vec![Vector::zeros(); mesh.positions.len()];
    mesh.vertices.iter().zip(&position_of).for_each(|(vertex, &position)| sums[position] += vertex.normal);
    let describe = |((vertex, position), clearance): ((&Vertex, usize), f32)| {
        let mean = sums[position].try_normalize(1e-3).unwrap_or(vertex.normal);
        (mean - vertex.normal * mean.dot(&vertex.normal)).push(clearance.min(100.0)).into()
    };
    mesh.vertices.iter().zip(position_of).zip(scatter::distances_to_submeshes(mesh, eyes)).map(describe).collect()
}

fn bounds_of(mesh: &Mesh, triangles: &[u32]) -> Bounds {
    Bounds::of(
        triangles
            .iter()
            .flat_map(|&triangle| &mesh.triangles[triangle as usize])
            .map(|&index| &mesh.positions[index as usize]),
    )
}

/// Morton 1966: points near one another mostly get codes near one another.
fn morton_code(point: Point) -> u32 {
    let cells = point.coords.map(|value| (((value + 1.0) * 32.0) as u32).min(63));
    (0..18).map(|bit| (cells[bit % 3] >> (bit / 3) & 1) << bit).sum()
}
