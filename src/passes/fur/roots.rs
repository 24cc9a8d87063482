//! Chooses the triangles that strands grow on, and sorts them into batches that can be left out of a picture.

use std::ops::Range;
use std::rc::Rc;

use super::capture;
use crate::geometry::{Bounds, Point, Vector};
use crate::gpu::{Attribute, Buffer, Geometry};
use crate::mesh::analysis::scatter;
use crate::mesh::motion::Posing;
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
const LAG_LOCATION: u32 = 11;

#[derive(Clone, Copy, PartialEq)]
pub struct RootKey {
    pub roots: Roots,
    pub count: u32,
    pub spare_eyes: bool,
}

/// The model's triangles, each repeated for as many strands as it carries. They are the same in every pose.
pub struct RootSet {
    /// For each strand.
    triangles: Vec<u32>,
    indices: Rc<Buffer>,
    surroundings: Attribute,
    /// At rest.
    batches: Vec<Batch>,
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
    let (gpu, mesh) = (frame.gpu(), frame.mesh.at_rest());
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
                let (centre, radius) = sphere_round(mesh, run);
                let strands = triangles.len()..triangles.len() + run.len();
                batches.push(Batch { strands, material: submesh.material, layer, centre, radius });
                triangles.extend(run);
            }
        }
    }
    let corners: Vec<_> = triangles.iter().map(|&triangle| mesh.shaded_triangles[triangle as usize]).collect();
    let surroundings = Attribute::floats(SURROUNDINGS_LOCATION, Buffer::new(gpu, &surroundings(mesh, &eyes))?, 4);
    Ok(RootSet { triangles, indices: Buffer::new(gpu, &corners)?, surroundings, batches })
}

impl RootSet {
    /// In the frame's pose.
    pub fn geometry(&self, frame: &Frame) -> DrawResult<Geometry> {
        let mut attributes = buffers::plain(frame)?.geometry.attributes().to_vec();
        attributes.push(self.surroundings.clone());
        if let Some(posing) = &frame.mesh.posing {
            attributes.extend(capture::turns(frame, frame.mesh.turns().iter().copied())?);
            attributes.push(Attribute::floats(LAG_LOCATION, Buffer::new(frame.gpu(), &lags(frame, posing))?, 3));
        }
        Ok(Geometry::new(frame.gpu(), attributes, Some(self.indices.clone()))?)
    }

    pub fn batches(&self, frame: &Frame) -> Vec<Batch> {
        let mut batches = self.batches.clone();
        for batch in batches.iter_mut().filter(|_| frame.is_posed()) {
            (batch.centre, batch.radius) = sphere_round(frame.mesh, &self.triangles[batch.strands.clone()]);
        }
        batches
    }
}

/// For each vertex, `a_lag` of `passes/root.vert`.
fn lags(frame: &Frame, posing: &Posing) -> Vec<Vector> {
    /// The period of a strand one radius long, in seconds. Like a pendulum's, it goes with the root of the length.
    const PERIOD: f32 = 1.15;
    /// A strand of this many radii trails half as far as it might. Short fur is stiff.
    const STIFF_LENGTH: f32 = 0.12;
    let (hair, mesh) = (&frame.settings.hair, frame.mesh);
    if hair.lag == 0.0 {
        return vec![Vector::zeros(); mesh.vertices.len()];
    }
    let length = hair.length / posing.scale();
    let lags = posing.lags(PERIOD * length.sqrt() * frame.settings.clip.speed);
    let share = hair.lag * length / (length + STIFF_LENGTH);
    mesh.known_positions_of_vertices().iter().map(|&position| lags[position as usize] * share).collect()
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

/// Its centre and radius.
fn sphere_round(mesh: &Mesh, triangles: &[u32]) -> (Point, f32) {
    let bounds = Bounds::of(
        triangles
            .iter()
            .flat_map(|&triangle| &mesh.triangles[triangle as usize])
            .map(|&index| &mesh.positions[index as usize]),
    );
    (bounds.centre().cast().into(), bounds.size().norm() as f32 / 2.0)
}

/// Morton 1966: points near one another mostly get codes near one another.
fn morton_code(point: Point) -> u32 {
    let cells = point.coords.map(|value| (((value + 1.0) * 32.0) as u32).min(63));
    (0..18).map(|bit| (cells[bit % 3] >> (bit / 3) & 1) << bit).sum()
}
