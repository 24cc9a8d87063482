//! Lids over the holes of a nearly closed surface. From outside, the backs of its faces show only through a lid, so
//! they are drawn only in a picture that shows one.

use std::rc::Rc;

use crate::asset::Material;
use crate::geometry::{Point, Vector};
use crate::gpu::{Attribute, Blend, Buffer, Depth, Geometry, Primitive, Recipe, State, Target};
use crate::mesh::disjoint::DisjointSets;
use crate::mesh::{Mesh, Sides};
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;

/// A smaller mesh gains too little. It is also more likely to pass through itself, which shows backs with no hole.
const FEWEST_TRIANGLES: usize = 20_000;
/// With more open edges than one for so many triangles, a lid nearly always shows.
const TRIANGLES_PER_OPEN_EDGE: usize = 100;

pub struct Lids {
    /// `None` for a closed surface.
    geometry: Option<Geometry>,
}

#[derive(PartialEq)]
struct LidKey;

impl Lids {
    /// `None` unless the surface is nearly closed, opaque and in its own shape.
    pub fn of(frame: &Frame) -> DrawResult<Rc<Option<Self>>> {
        if frame.is_posed() || !frame.view.deform.is_none() {
            return Ok(None.into());
        }
        frame.mesh_cache.get(LidKey, || {
            let Some(corners) = fans(frame.mesh) else { return Ok(None) };
            let upload = || {
                let positions = Attribute::floats(0, Buffer::new(frame.gpu(), &corners)?, 3);
                Geometry::new(frame.gpu(), vec![positions], None)
            };
            Ok(Some(Self { geometry: (!corners.is_empty()).then(upload).transpose()? }))
        })
    }

    /// Whether any is in front of what the target holds.
    pub fn show(&self, frame: &Frame, target: Target) -> DrawResult<bool> {
        let Some(geometry) = &self.geometry else { return Ok(false) };
        let state = State { depth: Depth::Test, blend: Blend::Keep, ..State::default() };
        let pass = frame.begin(&Recipe::new("passes/position.vert", "passes/black.frag"), target, state)?;
        frame.gpu().any_sample_passes(|| {
            pass.draw(geometry, Primitive::Triangles, 0..geometry.element_count());
            Ok(())
        })
    }
}

/// The corners of a triangle from each open edge to the middle of its rim.
fn fans(mesh: &Mesh) -> Option<Vec<Point>> {
    let is_plain = mesh.triangles.len() >= FEWEST_TRIANGLES
        && mesh.materials.iter().all(Material::is_opaque)
        && mesh.submeshes.iter().all(|submesh| matches!(submesh.sides, Sides::Both | Sides::Outside));
    let corners = mesh.triangles.as_flattened();
    let is_open = |&side: &usize| mesh.adjacency.twin(side).is_none_or(|twin| corners[twin] == corners[side]);
    let edges: Vec<[usize; 2]> =
        is_plain.then(|| (0..corners.len()).filter(is_open).map(|side| mesh.ends(side)).collect())?;
    if edges.len() * TRIANGLES_PER_OPEN_EDGE > mesh.triangles.len() {
        return None;
    }
    let mut sets = DisjointSets::new(mesh.positions.len());
    edges.iter().for_each(|&[a, b]| sets.join(a, b));
    let rims = sets.into_labels();
    let mut sums = vec![Vector::zeros().push(0.0); rims.count];
    edges.iter().for_each(|&[a, _]| sums[rims.of[a] as usize] += mesh.positions[a].to_homogeneous());
    let middle = |end: usize| Point::from(sums[rims.of[end] as usize].xyz() / sums[rims.of[end] as usize].w);
    Some(edges.iter().flat_map(|&[a, b]| [mesh.positions[a], mesh.positions[b], middle(a)]).collect())
}
