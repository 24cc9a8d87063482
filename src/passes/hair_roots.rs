//! Chooses the triangles that strands grow on, and sorts them into batches that can be left out of a picture.

use std::ops::Range;

use super::hair::Roots;
use super::{DrawResult, Frame};
use crate::geometry::{Bounds, Point, Vector};
use crate::gpu::{Attribute, Buffer, Geometry};
use crate::mesh::analysis::scatter;
use crate::mesh::{Mesh, Vertex};

/// The most strands in a batch, and so the size of the one index buffer that draws any number.
pub const BATCH: usize = 512;
/// A coat is this many layers, each spread evenly, so that any first few make a thinner coat.
pub const LAYERS: usize = 8;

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

/// Strands of one part and layer that lie near one another.
#[derive(Clone)]
pub struct Batch {
    pub strands: Range<usize>,
    pub part: usize,
    pub layer: usize,
    pub centre: Point,
    pub radius: f32,
}

impl Frame<'_> {
    pub(super) fn choose_roots(&self, key: RootKey) -> DrawResult<RootSet> {
        let (gpu, model) = (self.gpu(), &self.model.mesh);
        let bald = if key.spare_eyes { scatter::glossy_details(model) } else { vec![false; model.submeshes.len()] };
        let (picks, layers) = match key.roots {
            Roots::Area => (scatter::by_area(model, key.count as usize, &bald), LAYERS),
            Roots::Triangle => (scatter::every_triangle(model, &vec![false; bald.len()]), 1),
        };
        let (mut triangles, mut batches) = (Vec::new(), Vec::new());
        for (part, mut picks) in picks.into_iter().enumerate() {
            if picks.len() > BATCH {
                picks.sort_by_cached_key(|&triangle| morton_code(model.centroid(triangle as usize)));
            }
            for layer in 0..layers {
                let picks: Vec<u32> = picks.iter().copied().skip(layer).step_by(layers).collect();
                for run in picks.chunks(BATCH) {
                    let bounds = bounds_of(model, run);
                    let (centre, radius) = (bounds.centre().cast().into(), bounds.size().norm() as f32 / 2.0);
                    batches.push(Batch {
                        strands: triangles.len()..triangles.len() + run.len(),
                        part,
                        layer,
                        centre,
                        radius,
                    });
                    triangles.extend(run.iter().map(|&triangle| model.shaded_triangles[triangle as usize]));
                }
            }
        }
        let mut attributes = self.derived.mesh.geometry.attributes().to_vec();
        attributes.push(Attribute::floats(Buffer::new(gpu, &surroundings(model, &bald))?, 4));
        Ok(RootSet { geometry: Geometry::new(gpu, attributes, Some(Buffer::new(gpu, &triangles)?))?, batches })
    }
}

/// For each vertex, `a_surroundings` of `passes/root.vert`.
fn surroundings(model: &Mesh, bald: &[bool]) -> Vec<[f32; 4]> {
    let mut position_of = vec![0; model.vertices.len()];
    for (&vertex, &position) in model.shaded_triangles.as_flattened().iter().zip(model.triangles.as_flattened()) {
        position_of[vertex as usize] = position as usize;
    }
    let mut sums = vec![Vector::zeros(); model.positions.len()];
    model.vertices.iter().zip(&position_of).for_each(|(vertex, &position)| sums[position] += vertex.normal);
    let describe = |((vertex, position), clearance): ((&Vertex, usize), f32)| {
        let mean = sums[position].try_normalize(1e-3).unwrap_or(vertex.normal);
        (mean - vertex.normal * mean.dot(&vertex.normal)).push(clearance.min(100.0)).into()
    };
    model.vertices.iter().zip(position_of).zip(scatter::distances_to_submeshes(model, bald)).map(describe).collect()
}

fn bounds_of(model: &Mesh, triangles: &[u32]) -> Bounds {
    Bounds::of(
        triangles
            .iter()
            .flat_map(|&triangle| &model.triangles[triangle as usize])
            .map(|&index| &model.positions[index as usize]),
    )
}

/// Morton 1966: points near one another mostly get codes near one another.
fn morton_code(point: Point) -> u32 {
    let cells = point.coords.map(|value| (((value + 1.0) * 32.0) as u32).min(63));
    (0..18).map(|bit| (cells[bit % 3] >> (bit / 3) & 1) << bit).sum()
}
