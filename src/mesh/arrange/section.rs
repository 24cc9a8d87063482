//! Cuts away the corner that up to three planes share.

use std::collections::BTreeMap;

use super::bodies::Bodies;
use super::patchwork::{Face, Patchwork};
use super::{Cap, Rim, caps};
use crate::geometry::{Point, Vector};
use crate::markup::{Arrangement, CapFill, Plane, Planes};
use crate::mesh::Model;
use crate::mesh::analysis::curve::{Segment, chain};

/// In radii. Where solids overlap, the smaller is cut up to this much further out, so that its cap is the one seen.
const MOST_STAGGER: f32 = 5e-4;
/// A body that reaches less than this across a plane only touches it.
const TOUCHING: f32 = 1.5 * MOST_STAGGER;

/// In the model space of the whole.
#[derive(Debug)]
pub struct Section {
    pub cuts: Vec<Cut>,
}

#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub plane: Plane,
    /// Along its axis.
    pub level: f32,
}

/// In the patchwork's positions.
#[derive(Default)]
pub struct Outcome {
    pub rims: Vec<Rim>,
    /// With no triangles yet. The faces know their caps.
    pub caps: Vec<Cap>,
}

impl Cut {
    /// Positive on the side that it removes.
    fn height(self, point: Point) -> f32 {
        (point[self.plane.axis] - self.level) * self.plane.sign()
    }

    fn is_beyond(self, face: &Face, patchwork: &Patchwork) -> bool {
        face.corners.iter().any(|&corner| self.height(patchwork.at(corner)) > 0.0)
    }

    fn holds(self, side: [u32; 2], patchwork: &Patchwork) -> bool {
        side.iter().all(|&end| self.height(patchwork.at(end)) == 0.0)
    }
}

impl Section {
    pub fn new(model: &Model, planes: &Planes) -> Self {
        let [low, high] = model.corners();
        let cut = |&plane: &Plane| Cut { plane, level: low.lerp(&high, plane.share)[plane.axis] };
        let mut cuts: Vec<Cut> = planes.0.iter().map(cut).collect();
        // Of two that face the same way, only the further has any effect.
        cuts.sort_by(|a, b| (b.level * b.plane.sign()).total_cmp(&(a.level * a.plane.sign())));
        cuts.sort_by_key(|cut| (cut.plane.axis, cut.plane.is_flipped));
        cuts.dedup_by_key(|cut| (cut.plane.axis, cut.plane.is_flipped));
        Self { cuts }
    }

    /// A point on a cut is not removed.
    pub fn removes(&self, point: Point) -> bool {
        !self.cuts.is_empty() && self.cuts.iter().all(|cut| cut.height(point) > 2.0 * TOUCHING)
    }

    pub(super) fn cut(&self, patchwork: &mut Patchwork, model: &Model, arrangement: &Arrangement) -> Outcome {
        if self.cuts.is_empty() {
            return Outcome::default();
        }
        let bodies = Bodies::new(model, arrangement.explode > 0.0);
        let (ranks, cuts_of_bodies) = self.staggered(&bodies);
        let body_of = |face: &Face| bodies.of[face.source as usize] as usize;
        let cuts_of = |face: &Face| &cuts_of_bodies[body_of(face)];
        let split_by_all = |patchwork: &mut Patchwork, faces: Vec<Face>| {
            self.cuts.iter().enumerate().fold(faces, |faces, (index, cut)| {
                patchwork.split(faces, Vector::ith(cut.plane.axis, 1.0), |face| cuts_of(face)[index].level)
            })
        };
        let faces = std::mem::take(&mut patchwork.faces);
        let mut faces = split_by_all(patchwork, faces);

        let settings = &arrangement.section;
        let is_filled = |face: &&Face| {
            let body = &bodies.list[body_of(face)];
            let is_solid = body.is_solid() || settings.fill_open && !body.is_an_enclosure();
            settings.fill != CapFill::None
                && is_solid
                && !face.is_ghost
                && !model.mesh.material_at(face.source as usize).is_invisible()
        };
        let mut outcome = Outcome::default();
        let mut lids = Vec::new();
        for (index, cut) in self.cuts.iter().enumerate() {
            let mut edges_by_rank: BTreeMap<usize, Vec<caps::Edge>> = BTreeMap::new();
            for face in faces.iter().filter(|face| !cuts_of(face)[index].is_beyond(face, patchwork)).filter(is_filled) {
                for ends in face.sides().into_iter().filter(|&side| cuts_of(face)[index].holds(side, patchwork)) {
                    let colour = face.colour(&model.mesh).unwrap_or_default();
                    edges_by_rank.entry(ranks[body_of(face)]).or_default().push(caps::Edge {
                        ends,
                        face: *face,
                        colour,
                    });
                }
            }
            if arrangement.explode == 0.0 && !model.motion.is_possible() {
                let solid_of = |edges: &[caps::Edge]| body_of(&edges[0].face);
                let host_of = |body: usize| {
                    bodies.list[body]
                        .within
                        .filter(|&host| edges_by_rank.get(&ranks[host]).is_some_and(|edges| solid_of(edges) == host))
                };
                // Under a solid that is embedded twice over, the outer cap would never show. With a hole there, no ray
                // meets more than two caps however deep the nest is.
                let mut holes = Vec::new();
                for edges in edges_by_rank.values() {
                    let Some(outer) = host_of(solid_of(edges)).and_then(host_of) else { continue };
                    holes.push((
                        ranks[outer],
                        caps::projected(patchwork, edges, cut.plane.axis, cuts_of_bodies[outer][index].level),
                    ));
                }
                holes.into_iter().for_each(|(rank, edges)| edges_by_rank.entry(rank).or_default().extend(edges));
            }
            for (solid, edges) in edges_by_rank {
                let normal = Vector::ith(cut.plane.axis, cut.plane.sign());
                let cap = Some(outcome.caps.len() as u32);
                lids.extend(caps::close(patchwork, &edges, normal).into_iter().map(|face| Face { cap, ..face }));
                outcome.caps.push(Cap { axis: cut.plane.axis, solid, triangles: Vec::new() });
            }
        }
        let mut lids = split_by_all(patchwork, lids);
        let lies_in = |cut: &Cut, face: &Face| face.sides().iter().all(|&side| cut.holds(side, patchwork));
        lids.retain(|face| cuts_of(face).iter().all(|cut| lies_in(cut, face) || cut.is_beyond(face, patchwork)));
        faces.retain(|face| !cuts_of(face).iter().all(|cut| cut.is_beyond(face, patchwork)));
        faces.extend(lids);

        let mut segments = [Vec::new(), Vec::new()];
        for face in
            faces.iter().filter(|face| !face.is_ghost && !model.mesh.material_at(face.source as usize).is_invisible())
        {
            let cuts = cuts_of(face);
            let is_on_the_rim = |side: &[u32; 2]| {
                let planes = cuts.iter().filter(|cut| cut.holds(*side, patchwork)).count();
                // A cap adds only the inner corner, where it meets another.
                planes > usize::from(face.cap.is_some())
                    && side.iter().all(|&end| cuts.iter().all(|cut| cut.height(patchwork.at(end)) >= 0.0))
            };
            let sides = face.sides().into_iter().filter(is_on_the_rim);
            let is_a_sheet = !bodies.list[body_of(face)].is_solid() && !settings.fill_open;
            segments[usize::from(is_a_sheet)]
                .extend(sides.map(|points| Segment { keys: points.map(u64::from), points }));
        }
        for (is_of_a_sheet, segments) in [false, true].into_iter().zip(segments) {
            outcome
                .rims
                .extend(chain(&segments).into_iter().map(|curve| Rim { positions: curve.points, is_of_a_sheet }));
        }
        patchwork.faces = faces;
        outcome
    }

    /// For each body, its rank by size among those that are cut, and the planes as they are for it.
    fn staggered(&self, bodies: &Bodies) -> (Vec<usize>, Vec<Vec<Cut>>) {
        /// Keeps a plane off the round numbers at which a model's own vertices are.
        const ODD: f32 = 0.137;
        let heights = |body: usize, cut: Cut| {
            let bounds = bodies.list[body].bounds;
            let [a, b] = [bounds.min, bounds.max].map(|corner| cut.height(corner.map(|value| value as f32).into()));
            [a.min(b), a.max(b)]
        };
        let is_crossed =
            |&body: &usize| self.cuts.iter().map(|&cut| heights(body, cut)).any(|[low, high]| low < 0.0 && high > 0.0);
        let mut crossed: Vec<usize> = (0..bodies.list.len()).filter(is_crossed).collect();
        crossed.sort_by(|&a, &b| bodies.list[b].size().total_cmp(&bodies.list[a].size()));
        let mut ranks = vec![0; bodies.list.len()];
        crossed.iter().enumerate().for_each(|(rank, &body)| ranks[body] = rank);
        let cuts_of = |body: usize| {
            let stagger = MOST_STAGGER * (ranks[body] as f32 + ODD) / crossed.len().max(8) as f32;
            let moved = |&cut: &Cut| {
                let shift = match heights(body, cut) {
                    [_, high] if high < TOUCHING => 2.0 * TOUCHING,
                    [low, _] if low > -TOUCHING => -2.0 * TOUCHING,
                    // Nor do two planes then meet on the diagonal of a square face.
                    _ => stagger * (1.0 - ODD * cut.plane.axis as f32),
                };
                Cut { level: cut.level + shift * cut.plane.sign(), ..cut }
            };
            self.cuts.iter().map(moved).collect()
        };
        let cuts = (0..bodies.list.len()).map(cuts_of).collect();
        (ranks, cuts)
    }
}
